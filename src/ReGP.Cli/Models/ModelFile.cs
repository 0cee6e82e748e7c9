using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ReGP.Cli.Variables;
using ReGP.Persistence;

namespace ReGP.Cli.Models;

/// <summary>The library's model file, with what the tool needs to read a table for it.</summary>
/// <param name="Model">The model.</param>
/// <param name="Inputs">Its inputs. Their bounds are not kept.</param>
/// <param name="HasNames">Whether the data had a header. If not, the names are made up, and columns go by position.</param>
internal sealed record ModelFile(Model Model, Inputs Inputs, bool HasNames)
{
    private const string NamesField = "input_names", InputsField = "inputs", LogField = "log_values";

    /// <summary>Whether the model is of the natural logarithms of the values.</summary>
    public bool HasLogValues { get; init; }

    public static ModelFile Load(string path)
    {
        // An editor may have saved it in another Unicode form.
        string text = Tables.TextDecoder.Decode(WholeFile.Read(path), encodingName: null, _ => { }).Text;
        var model = Model.FromBytes(Encoding.UTF8.GetBytes(text));
        using var document = JsonDocument.Parse(text);
        NamedVariable[]? named = ReadList(document.RootElement, NamesField, name => Numeric(TextOf(name), default));
        NamedVariable[]? described = ReadList(document.RootElement, InputsField, ReadInput);
        var inputs = new Inputs(described ?? named ?? [.. Enumerable.Range(1, model.Dimension).Select(j => Numeric($"x{j}", default))]);
        return inputs.CoordinateNames.Count == model.Dimension
            ? new ModelFile(model, inputs, named is not null) { HasLogValues = ReadFlag(document.RootElement, LogField) }
            : throw Invalid(described is null ? NamesField : InputsField, $"needs one name for each of the {model.Dimension} variables");
    }

    public void Save(string path)
    {
        const int afterFormat = 2;
        JsonObject root = JsonNode.Parse(Model.ToBytes())!.AsObject();
        if (HasLogValues)
        {
            root.Insert(afterFormat, LogField, true);
        }

        if (!Inputs.ArePlain)
        {
            root.Insert(afterFormat, InputsField, new JsonArray([.. Inputs.Variables.Select(ToJson)]));
        }

        if (HasNames)
        {
            root.Insert(afterFormat, NamesField, ToJson(Inputs.CoordinateNames));
        }

        WholeFile.Replace(path, Encoding.UTF8.GetBytes(root.ToJsonString() + "\n"));
    }

    private static JsonArray ToJson(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    private static JsonObject ToJson(NamedVariable variable) => variable.IsCategory
        ? new() { ["name"] = variable.Name, ["choices"] = ToJson(variable.Labels) }
        : new() { ["name"] = variable.Name, ["log"] = variable.Variable.IsLogScaled };

    private static NamedVariable ReadInput(JsonElement input)
    {
        string name = TextOf(input.GetProperty("name"));
        return input.TryGetProperty("choices", out JsonElement choices)
            ? NamedVariable.Category(name, [.. choices.EnumerateArray().Select(TextOf)])
            : Numeric(name, input.GetProperty("log").GetBoolean() ? VariableKind.Log : VariableKind.Continuous);
    }

    private static NamedVariable Numeric(string name, VariableKind kind) => new(name, new Variable(1, 1, kind), []);

    private static string TextOf(JsonElement element) => element.GetString() ?? throw new InvalidOperationException();

    private static bool ReadFlag(JsonElement root, string field) =>
        root.TryGetProperty(field, out JsonElement flag) && (flag.ValueKind is JsonValueKind.True or JsonValueKind.False ? flag.GetBoolean() : throw Invalid(field, "is malformed"));

    private static NamedVariable[]? ReadList(JsonElement root, string field, Func<JsonElement, NamedVariable> read)
    {
        try
        {
            return root.TryGetProperty(field, out JsonElement list) ? [.. list.EnumerateArray().Select(read)] : null;
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or ArgumentException)
        {
            throw Invalid(field, "is malformed");
        }
    }

    private static InvalidDataException Invalid(string field, string cause) => new($"This is not a valid ReGP model: '{field}' {cause}.");
}

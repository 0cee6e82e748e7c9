using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ReGP.Persistence;

namespace ReGP.Cli;

/// <summary>The library's model file, with the names of the input columns added where the data had them.</summary>
internal sealed record ModelFile(Model Model, string[]? InputNames)
{
    private const string NamesField = "input_names";

    public static ModelFile Load(string path)
    {
        // An editor may have saved it in another Unicode form.
        string text = Tables.TextDecoder.Decode(WholeFile.Read(path), encodingName: null, _ => { });
        var model = Model.FromBytes(Encoding.UTF8.GetBytes(text));
        using var document = JsonDocument.Parse(text);
        if (!document.RootElement.TryGetProperty(NamesField, out JsonElement names))
        {
            return new ModelFile(model, null);
        }

        return names.ValueKind == JsonValueKind.Array && names.GetArrayLength() == model.Dimension && names.EnumerateArray().All(name => name.ValueKind == JsonValueKind.String)
            ? new ModelFile(model, [.. names.EnumerateArray().Select(name => name.ToString())])
            : throw new InvalidDataException($"This is not a valid ReGP model: '{NamesField}' needs one name for each of the {model.Dimension} variables.");
    }

    public void Save(string path)
    {
        JsonObject root = JsonNode.Parse(Model.ToBytes())!.AsObject();
        if (InputNames is not null)
        {
            root.Insert(2, NamesField, new JsonArray([.. InputNames.Select(name => JsonValue.Create(name))]));
        }

        WholeFile.Replace(path, Encoding.UTF8.GetBytes(root.ToJsonString() + "\n"));
    }
}

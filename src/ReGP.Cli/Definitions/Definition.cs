using ReGP.Cli.Commands;
using ReGP.Cli.Tables;

namespace ReGP.Cli.Definitions;

/// <summary>A program with its arguments, and the folder in which it is started.</summary>
internal sealed record ProgramLine(string[] Words, string Directory)
{
    /// <summary>The file that it was read from. Null if it was typed.</summary>
    public string? Source { get; init; }

    public override string ToString() => string.Join(" ", Words.Select(Terminal.Quoted));
}

/// <summary>What the flags, a problem file or a saved problem say. Each is laid over the next.</summary>
internal sealed record Definition(IReadOnlyList<Setting> Settings, ProgramLine? Command = null)
{
    public bool Maximizes => ValueOf(Keys.Maximize) == Setting.On;

    public Setting[] this[string key] => [.. Settings.Where(setting => setting.Key == key)];

    public string? ValueOf(string key) => this[key].LastOrDefault()?.Value;

    public Definition Only(Func<string, bool> isWanted) => this with { Settings = [.. Settings.Where(setting => isWanted(setting.Key))] };

    /// <summary>Replaces all that is said under a key.</summary>
    public Definition With(string key, params IEnumerable<string> values) =>
        this with { Settings = [.. Only(other => other != key).Settings, .. values.Select(value => new Setting(key, value))] };

    /// <summary>The setting here with the same key and subject. Null if there is none.</summary>
    public Setting? CounterpartOf(Setting setting)
    {
        Setting[] alike = this[setting.Key];
        return Names.Matches([.. alike.Select(other => other.Subject)], setting.Subject) is [int first, ..] ? alike[first] : null;
    }

    /// <summary>Adds to another definition, and wins where both speak of the same thing.</summary>
    public Definition Over(Definition under)
    {
        bool describesColumns = ValueOf("bounds") is not null || ValueOf("inputs") is not null;
        Definition kept = under.Only(key => !describesColumns || key is not (Keys.Variable or Keys.Condition));
        IEnumerable<string> keys = kept.Settings.Concat(Settings).Select(setting => setting.Key).Distinct();
        Definition own = WithObjectivesInFull();
        return new Definition([.. keys.SelectMany(key => Merge(own[key], kept.Only(other => other == key)))], Command ?? under.Command);
    }

    /// <summary>Says by <c>--objective</c> what <c>--value</c> and <c>--maximize</c> say of a named column.</summary>
    public Definition WithObjectivesInFull()
    {
        Definition named = ValueOf("value") is string column && this[Keys.Objective].Length == 0 ? With("value").With(Keys.Objective, column) : this;
        return named.With(Keys.Objective, named[Keys.Objective].Select(objective =>
            objective.IsBareName && Maximizes ? OutputOptions.ObjectiveText(objective.Value, Direction.Maximize) : objective.Value));
    }

    /// <summary>The wall time is noisy, and is the objective unless it is a constraint or another is named.</summary>
    public Definition WithWallTime()
    {
        if (ValueOf(Keys.WallTime) is not string name)
        {
            return this;
        }

        bool isObjective = this[Keys.Objective].Length == 0 && this[Keys.Constraint].All(constraint => constraint.Subject != name);
        Definition noisy = With(Keys.NoiseVariance, ValueOf(Keys.NoiseVariance) ?? "estimate");
        return isObjective ? noisy.With(Keys.Objective, name) : noisy;
    }

    /// <summary>The order is that of the upper settings if they leave nothing out, since outputs may be printed in it.</summary>
    private static IEnumerable<Setting> Merge(Setting[] upper, Definition under)
    {
        Setting Completed(Setting setting) => setting.IsBareName ? under.CounterpartOf(setting) ?? setting : setting;

        ILookup<Setting?, Setting> replacements = upper.ToLookup(under.CounterpartOf, Completed);
        if (under.Settings.All(setting => replacements.Contains(under.CounterpartOf(setting))))
        {
            return upper.Select(Completed);
        }

        return under.Settings.SelectMany(setting => replacements[setting].DefaultIfEmpty(setting)).Concat(replacements[null]);
    }
}

using System.Text.Json;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Persistence;

namespace ReGP.Cli.Experiments;

/// <summary>What the rows of a file have achieved: the best of them, their front, or the one that came nearest to being feasible.</summary>
internal sealed class Standing
{
    private readonly Sheet _sheet;
    private readonly Trial[] _front;
    private readonly Trial? _nearest;
    private readonly double? _hypervolume;
    private readonly double[][] _frontValues;
    private readonly bool _looksNoisy;
    private readonly bool _holds;
    private readonly bool? _hasConverged;

    /// <param name="optimizer">One that was told the rows.</param>
    /// <param name="sheet">The rows, in the order told.</param>
    /// <param name="reference">The worst values that count in the hypervolume, if that is wanted.</param>
    public Standing(Optimizer optimizer, Sheet sheet, double[]? reference)
    {
        Trial[] told = [.. sheet.Trials.Where(trial => trial.Outputs is not null)];
        _sheet = sheet;
        _front = [.. optimizer.Front.ToArray().Select(place => told[place])];
        _nearest = _front.Length == 0 && optimizer.LeastViolating is >= 0 and int nearest ? told[nearest] : null;
        var point = new double[sheet.Variables.Count];
        int objectives = optimizer.Options.Directions.Count;
        double standardError = 0;
        Best = objectives == 1 && optimizer.TryGetBest(point, out double value, out standardError) ? (point, value) : null;
        IsEstimated = optimizer.Options is not { NoiseVariance: 0, Live: false } || standardError > 0;
        _holds = optimizer.HoldsAny();
        StandardError = standardError;

        var frontValues = new double[_front.Length * objectives];
        optimizer.GetFrontValues(frontValues);
        _frontValues = [.. frontValues.Chunk(objectives)];
        _looksNoisy = optimizer.LooksNoisy;
        _hasConverged = optimizer.Options.Tolerance is double tolerance ? optimizer.HasConverged(tolerance) : null;
        _hypervolume = reference is null ? null : optimizer.Hypervolume(reference);
    }

    public IReadOnlyList<Trial> Front => _front;

    /// <summary>The point to recommend, which with noise need not be a row. Null if there are several objectives, or no row is feasible.</summary>
    public (double[] Point, double Value)? Best { get; }

    /// <summary>Whether the best value and the front go by estimates: with noise, or at held values that no row has.</summary>
    public bool IsEstimated { get; }

    /// <summary>That of the best value.</summary>
    public double StandardError { get; }

    /// <summary>What the user should know beside the result. Rows that repeat a point have a note of their own.</summary>
    public IEnumerable<string> Advice(bool hasRepeats)
    {
        if (_looksNoisy && !hasRepeats)
        {
            yield return "The values look noisy, so the best of them is partly luck. To average the noise out, pass --noise-variance estimate.";
        }

        if (_hasConverged is bool hasConverged)
        {
            yield return hasConverged ? "The search has converged: going on is unlikely to gain more than --tolerance." : "The search has not converged to --tolerance yet.";
        }
    }

    /// <summary>A sentence or two. Null if there is nothing to say yet.</summary>
    public string? Describe()
    {
        if (_front.Length == 0)
        {
            return _nearest is null ? null : $"No row is feasible yet. Row {_nearest.Line} breaks the limits least: {_sheet.Describe(_nearest.Point)}";
        }

        if (_holds && _frontValues[0].Length == 1)
        {
            string doubt = IsEstimated ? $", with a standard error of {Terminal.Short(StandardError)}" : "";
            return Best is (double[] held, double there)
                ? $"At the held values the best is {Terminal.Short(there)}{doubt}, at {_sheet.Describe(held, isShort: true)}"
                : "Too little is known yet to say what is best at the held values.";
        }

        if (Best is (double[] point, double value) && _front[0] is { Outputs: [double observed, ..] } row)
        {
            string estimate = $"{Terminal.Short(value)}, with a standard error of {Terminal.Short(StandardError)}";
            string smoothed = IsEstimated && double.IsFinite(StandardError) ? $". With the noise averaged out it is {estimate}, at {_sheet.Describe(point, isShort: true)}" : "";
            return $"The best so far is {Terminal.Exact(observed)}, in row {row.Line}: {_sheet.Describe(row.Point)}{smoothed}";
        }

        string volume = _hypervolume is double hypervolume ? $" Its hypervolume is {Terminal.Exact(hypervolume)}." : "";
        return $"The front{(IsEstimated ? ", with the noise averaged out," : "")} is row(s) {Names.List(_front.Select(trial => trial.Line))}.{volume}";
    }

    public void Write(Utf8JsonWriter json)
    {
        WriteBest(json);
        json.WriteDoubles("front_rows", _front.Select(trial => (double)trial.Line));
        json.WriteRows("front", _front.Select(trial => trial.Outputs ?? []));
        json.WriteStartArray("front_points");
        Array.ForEach(_front, trial => _sheet.Variables.WriteObject(json, trial.Point));
        json.WriteEndArray();
        json.WriteRows("front_values", _frontValues);
        json.WriteBoolean("looks_noisy", _looksNoisy);
        if (_hasConverged is bool hasConverged)
        {
            json.WriteBoolean("converged", hasConverged);
        }

        if (_nearest is not null)
        {
            json.WriteNumber("least_violating_row", _nearest.Line);
        }

        if (_hypervolume is double volume)
        {
            json.WriteDouble("hypervolume", volume);
        }
    }

    private void WriteBest(Utf8JsonWriter json)
    {
        if (Best is not (double[] point, double value))
        {
            json.WriteNull("best_value");
            json.WriteNull("standard_error");
            json.WriteNull("best");
            return;
        }

        json.WriteDouble("best_value", value);
        json.WriteDouble("standard_error", StandardError);
        json.WritePropertyName("best");
        _sheet.Variables.WriteObject(json, point);
        if (_sheet.NameOf(point) is string name)
        {
            json.WriteString("best_name", name);
        }
    }
}

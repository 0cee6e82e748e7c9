using ReGP.Defaults;
using ReGP.State;

namespace ReGP.Surrogates.Plant;

/// <summary>
/// The logarithms of a <see cref="PlantModel"/>'s lengths, of its length in time, of its deviation and of its noise, under normal priors.
/// They follow the sign of the gradient, by Riedmiller and Braun's Rprop, which needs one evaluation for a step and never leaps.
/// </summary>
internal sealed class PlantParameters : ICache
{
    /// <summary>Rprop's factors for a step whose sign has stayed, and for one whose sign has turned.</summary>
    private const double Growth = 1.2, Shrinkage = 0.5;

    /// <summary>No parameter goes further from its prior's mean than this many of its deviations.</summary>
    private const double Reach = 6;

    private readonly (double Mean, double Sd)[] _priors;
    private readonly double[] _logs;

    // The step that each takes next, with its sign.
    private readonly double[] _steps;
    private bool _hasStep;

    public PlantParameters(int dimension)
    {
        _priors =
        [
            .. Enumerable.Repeat((Math.Log(LiveTuning.Length), LiveTuning.LengthDoubt), dimension),
            (Math.Log(LiveTuning.Memory), LiveTuning.MemoryDoubt),
            (Math.Log(LiveTuning.Amplitude), LiveTuning.AmplitudeDoubt),
            (Math.Log(LiveTuning.Noise), LiveTuning.NoiseDoubt),
        ];
        _logs = new double[_priors.Length];
        _steps = new double[_priors.Length];
        Reset();
    }

    public int Count => _logs.Length;

    public double Sd => Math.Exp(_logs[^2]);

    public double NoiseSd => Math.Exp(_logs[^1]);

    /// <summary>That of a coordinate or, after those, of the time.</summary>
    public double InverseLength(int input) => Math.Exp(-_logs[input]);

    public void Reset()
    {
        for (int i = 0; i < Count; i++)
        {
            _logs[i] = _priors[i].Mean;
            _steps[i] = 0;
        }

        _hasStep = false;
    }

    /// <summary>Chooses the next step, from the gradient of the negative log likelihood.</summary>
    public void Aim(ReadOnlySpan<double> gradient)
    {
        for (int i = 0; i < Count; i++)
        {
            (double mean, double sd) = _priors[i];
            double downhill = -gradient[i] - ((_logs[i] - mean) / (sd * sd));
            double size = _steps[i] == 0 ? LiveTuning.LongestLearningStep : Math.Abs(_steps[i]) * (downhill * _steps[i] > 0 ? Growth : Shrinkage);

            // The prior alone would not have it go further than this.
            size = Math.Min(size, Math.Abs(downhill) * sd * sd);
            _steps[i] = double.IsFinite(downhill) ? Math.CopySign(Math.Clamp(size, LiveTuning.ShortestLearningStep, LiveTuning.LongestLearningStep), downhill) : 0;
        }

        _hasStep = true;
    }

    /// <summary>Takes that step, if there is one.</summary>
    public void Advance()
    {
        for (int i = 0; i < Count && _hasStep; i++)
        {
            (double mean, double sd) = _priors[i];
            _logs[i] = Math.Clamp(_logs[i] + _steps[i], mean - (Reach * sd), mean + (Reach * sd));
        }

        _hasStep = false;
    }

    public void Save(StateWriter writer)
    {
        writer.WriteDoubles(_logs);
        writer.WriteDoubles(_steps);
        writer.Write(_hasStep);
    }

    public void Restore(ref StateReader reader)
    {
        reader.FillParameters(_logs, largest: 100);
        reader.FillParameters(_steps, largest: 1);
        _hasStep = reader.Flag();
    }
}

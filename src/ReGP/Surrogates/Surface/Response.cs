using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.State;

namespace ReGP.Surrogates.Surface;

/// <summary>What a fit has found out about one output, beside its quadratic. Every deviation is in the warp's y.</summary>
/// <param name="Warp">The map of the values.</param>
/// <param name="Scatter">The deviation of one value from the quadratic: its noise, and the lack of fit.</param>
/// <param name="Noise">That from its replicates: the noise alone. NaN while there are too few.</param>
/// <param name="Error">The standard error of the quadratic near the centre.</param>
/// <param name="Weight">The number of values that the fit is worth.</param>
internal readonly record struct Response(AsinhWarp Warp, double Scatter, double Noise, double Error, double Weight)
{
    /// <summary>That of an output that has never been fitted.</summary>
    public static Response None => new(new AsinhWarp(Anchor: 0, Height: 1, NoiseTuning.FirstBend), double.PositiveInfinity, double.NaN, double.PositiveInfinity, Weight: 0);

    /// <summary>
    /// The scatter of the lowest rows over that of all, without the warp, and at most one. It is small where the noise grows with the value.
    /// Only the round of the fit uses it, so a snapshot leaves it out.
    /// </summary>
    public double BottomShare { get; init; } = 1;

    public bool Exists => Weight > 0;

    /// <summary>Until there are replicates, the noise cannot be told from the lack of fit.</summary>
    public double NoiseOrScatter => double.IsNaN(Noise) ? Scatter : Noise;

    public static Response Read(ref StateReader reader)
    {
        var warp = new AsinhWarp(reader.Double(), reader.Double(), reader.Double());
        var response = new Response(warp, reader.Double(), reader.Double(), reader.Double(), reader.Double());
        bool isSound = double.IsFinite(warp.Anchor) && warp.Height > 0 && warp.Bend > 0 && response.Scatter >= 0 && !(response.Noise < 0);
        Check.That(isSound, null, $"It holds a response surface that no fit could give.");
        return response;
    }

    public void Write(StateWriter writer) => writer.WriteDoubles(Warp.Anchor, Warp.Height, Warp.Bend, Scatter, Noise, Error, Weight);

    /// <summary>The deviation of the noise on a value, in its own unit. The scatter rests on more values, and serves unless it shows a lack of fit.</summary>
    public double NoiseAt(double value) => Warp.ToChange(Scatter > NoiseTuning.ClearMisfit * Noise ? Noise : Scatter, value);
}

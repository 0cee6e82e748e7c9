using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;
using ReGP.Surrogates.Surface;

namespace ReGP.Search.Noise;

/// <summary>What one round on a response surface hands to the next.</summary>
internal sealed class SurfaceState(Problem problem) : ICache
{
    public Frame Frame { get; } = new(problem.Space);

    public Response[] Responses { get; } = [.. Enumerable.Repeat(Response.None, problem.Outputs)];

    /// <summary>At the centre of the frame.</summary>
    public Optimum Optimum { get; set; } = Optimum.Unknown;

    /// <summary>The logarithm of the share of its usual rise that the region may have. It falls below zero where the quadratic does not fit.</summary>
    public double LogRiseShare { get; set; }

    /// <summary>Forgets all but the frame.</summary>
    public void Reset()
    {
        Responses.AsSpan().Fill(Response.None);
        Optimum = Optimum.Unknown;
        LogRiseShare = 0;
    }

    public void CopyFrom(SurfaceState other)
    {
        Frame.CopyFrom(other.Frame);
        other.Responses.AsSpan().CopyTo(Responses);
        Optimum = other.Optimum;
        LogRiseShare = other.LogRiseShare;
    }

    public void Save(StateWriter writer)
    {
        Frame.Save(writer);
        Array.ForEach(Responses, response => response.Write(writer));
        Optimum.Write(writer);
        writer.Write(LogRiseShare);
    }

    public void Restore(ref StateReader reader)
    {
        Frame.Restore(ref reader);
        foreach (ref Response response in Responses.AsSpan())
        {
            response = Response.Read(ref reader);
        }

        Optimum = Optimum.Read(ref reader);
        LogRiseShare = reader.Double();
        Check.That(double.IsFinite(LogRiseShare), null, $"It holds a region that no fit could give.");
    }
}

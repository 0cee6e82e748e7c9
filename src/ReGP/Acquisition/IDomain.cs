namespace ReGP.Acquisition;

/// <summary>The points of the unit box that may be suggested.</summary>
internal interface IDomain
{
    /// <summary>The distance between neighbouring values of each coordinate: zero if it is continuous.</summary>
    ReadOnlySpan<double> Spacing { get; }

    /// <summary>Moves a point to the nearest that has valid coordinates.</summary>
    void Snap(Span<double> point);

    /// <summary>Whether a snapped point is still worth evaluating.</summary>
    bool Admits(ReadOnlySpan<double> point);
}

namespace ReGP.LinearAlgebra;

/// <summary>
/// The seam between back ends: A = L L' and what follows from it. Every method but
/// <see cref="Factor"/> takes the matrix that was last factored. <see cref="SolveRows"/> alone may run
/// on several threads at once.
/// </summary>
internal interface ICholeskyBackend
{
    /// <summary>A becomes L. False, with A spoilt, if it is not positive definite.</summary>
    bool Factor(PanelMatrix matrix);

    /// <summary>x becomes L^-1 x.</summary>
    void SolveLower(PanelMatrix factor, Span<double> x);

    /// <summary>x becomes L'^-1 x.</summary>
    void SolveUpper(PanelMatrix factor, Span<double> x);

    /// <summary>Each row b of some consecutive full-width panels becomes L^-1 b. The scratch space is as long as they are.</summary>
    void SolveRows(PanelMatrix factor, Span<double> panels, Span<double> scratch);

    /// <summary>Writes A^-1.</summary>
    void Invert(PanelMatrix factor, PanelMatrix scratch, PanelMatrix inverse);
}

namespace ReGP.Surrogates;

/// <summary>A fitted model of one output. Points are in the unit box, and predictions in deviations of its process from the process's mean.</summary>
internal interface ISurrogate
{
    /// <summary>Predicts at as many points as there are means, which is no more than a batch.</summary>
    void Predict(ReadOnlySpan<double> points, Span<double> means, Span<double> sds);

    /// <summary>Predicts at one point, with gradients. If that of the deviation is empty, the deviation is not computed, and is zero.</summary>
    (double Mean, double Sd) Differentiate(ReadOnlySpan<double> point, Span<double> meanGradient, Span<double> sdGradient);
}

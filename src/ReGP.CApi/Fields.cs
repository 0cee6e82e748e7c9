namespace ReGP.CApi;

/// <summary>The REGP_MODEL_ values of regp.h.</summary>
internal enum ModelField
{
    Dimension, Count, Nll, Mean, Variance, Rho, Nu, NoiseVariance, Nugget, RelaxationRange, RangeOfInterest, LooTcrps,
    RelaxedValues, LooMean, LooSd, ConflictingReplicates, LikelihoodEvaluations, Backend, VectorBits,
}

/// <summary>The REGP_DESIGN_ and REGP_STEP_ values of regp.h.</summary>
internal enum DesignField
{
    Dimension, Count, Points, Values, Pending, Lower, Upper, Kinds, Level, OutputCount, Objectives, Front, LeastViolating,
    Variances, StandardError, FrontValues, LooksNoisy,
    Outcome = 100, Cuts, LikelihoodEvaluations, Unrelaxed, NoiseVariance, Nugget, ConflictingReplicates, Backend, VectorBits, Strategy, IsLocal,
    IsRetreat,
}

/// <summary>Properties by number, so that a new one never changes a struct's layout.</summary>
internal static class Fields
{
    public static double[] Of(Model model, ModelField field)
    {
        FitSummary summary = model.Summary;
        return field switch
        {
            ModelField.Dimension => [model.Dimension],
            ModelField.Count => [model.Count],
            ModelField.Nll => [summary.Nll],
            ModelField.Mean => [summary.Mean],
            ModelField.Variance => [summary.Variance],
            ModelField.Rho => [.. summary.Rho],
            ModelField.Nu => [summary.Nu],
            ModelField.NoiseVariance => [summary.NoiseVariance],
            ModelField.Nugget => [summary.Nugget],
            ModelField.RelaxationRange => [.. summary.RelaxationRange.SelectMany(interval => new[] { interval.Lower, interval.Upper })],
            ModelField.RangeOfInterest => [summary.RangeOfInterest.Lower, summary.RangeOfInterest.Upper],
            ModelField.LooTcrps => [summary.LooTcrps],
            ModelField.RelaxedValues => [.. summary.RelaxedValues],
            ModelField.LooMean => [.. summary.LooMean],
            ModelField.LooSd => [.. summary.LooSd],
            ModelField.ConflictingReplicates => [summary.ConflictingReplicates],
            ModelField.LikelihoodEvaluations => [summary.LikelihoodEvaluations],
            ModelField.Backend => [(int)summary.Backend],
            ModelField.VectorBits => [summary.VectorBits],
            _ => throw new ArgumentException($"A model has no field {field}."),
        };
    }

    /// <summary>Allocates nothing: a field that the design does not hold as doubles is written to the scratch space.</summary>
    public static ReadOnlySpan<double> Of(DesignHandle handle, DesignField field, Span<double> scratch)
    {
        (SequentialDesign design, StepSummary step) = (handle.Design, handle.LastStep);
        switch (field)
        {
            case DesignField.Points: return design.Points;
            case DesignField.Values: return design.Values;
            case DesignField.Variances: return design.Variances;
            case DesignField.StandardError:
                _ = handle.Optimizer.TryGetBest(scratch[..design.Variables.Length], out _, out double standardError);
                scratch[0] = standardError;
                return scratch[..1];
            case DesignField.Pending: return design.Pending;
            case DesignField.Level when design is Optimizer: return [];
            case DesignField.Objectives:
                ReadOnlySpan<Observations.Goal> goals = handle.Optimizer.ObjectiveGoals;
                for (int k = 0; k < goals.Length; k++)
                {
                    scratch[k] = goals[k].Sign < 0 ? 1 : 0;
                }

                return scratch[..goals.Length];
            case DesignField.Unrelaxed:
                (scratch[0], scratch[1]) = step.Unrelaxed;
                return scratch[..2];
            case DesignField.Lower or DesignField.Upper or DesignField.Kinds:
                for (int j = 0; j < design.Variables.Length; j++)
                {
                    Variable variable = design.Variables[j];
                    scratch[j] = field == DesignField.Lower ? variable.Lower : field == DesignField.Upper ? variable.Upper : (int)variable.Kind;
                }

                return scratch[..design.Variables.Length];
        }

        Numerics.Check.That(Enum.IsDefined(field), null, $"A design has no field {(int)field}.");
        scratch[0] = field switch
        {
            DesignField.Dimension => design.Variables.Length,
            DesignField.Count => design.Count,
            DesignField.Level => handle.LevelSet.Level,
            DesignField.OutputCount => design.OutputCount,
            DesignField.LeastViolating => handle.Optimizer.LeastViolating,
            DesignField.LooksNoisy => handle.Optimizer.LooksNoisy ? 1 : 0,
            DesignField.Outcome => (int)step.Outcome,
            DesignField.Strategy => (int)step.Strategy,
            DesignField.IsLocal => step.IsLocal ? 1 : 0,
            DesignField.IsRetreat => step.IsRetreat ? 1 : 0,
            DesignField.Cuts => (int)step.Cuts,
            DesignField.LikelihoodEvaluations => step.LikelihoodEvaluations,
            DesignField.NoiseVariance => step.NoiseVariance,
            DesignField.Nugget => step.Nugget,
            DesignField.ConflictingReplicates => step.ConflictingReplicates,
            DesignField.Backend => (int)step.Backend,
            DesignField.VectorBits => step.VectorBits,
            _ => throw new System.Diagnostics.UnreachableException(),
        };
        return scratch[..1];
    }
}

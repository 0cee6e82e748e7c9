namespace ReGP.Observations;

/// <summary>A choice of the sites that a model of the whole box is fitted on.</summary>
internal interface IWorkingSet
{
    /// <summary>The sites that it would choose with all the time in the world.</summary>
    int Count { get; }

    /// <summary>After a choice: the sorted keys that a relaxation range is placed among.</summary>
    ReadOnlySpan<double> Keys { get; }

    /// <summary>At most a number of sites, the best first. One with the best value is always among them.</summary>
    ReadOnlySpan<int> Choose(int most);
}

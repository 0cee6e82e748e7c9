namespace ReGP.Observations;

/// <summary>A choice of the sites that a model of the whole box is fitted on.</summary>
internal interface IWorkingSet
{
    /// <summary>The sites that it would choose with all the time in the world.</summary>
    int Count { get; }

    /// <summary>After a choice: the sorted keys that a relaxation range is placed among.</summary>
    ReadOnlySpan<double> Keys { get; }

    /// <summary>How far from every site a suggestion must lie. A model of these sites would not see the result of any nearer one, and would suggest it again.</summary>
    double Grain { get; }

    /// <summary>At most a number of sites, in the order of the <see cref="Ranking"/>.</summary>
    ReadOnlySpan<int> Choose(int most);
}

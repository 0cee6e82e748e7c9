namespace ReGP;

/// <summary>Which way an objective is better.</summary>
public enum Direction
{
    /// <summary>Lower is better.</summary>
    Minimize = 0,

    /// <summary>Greater is better.</summary>
    Maximize = 1,
}

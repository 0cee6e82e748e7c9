using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Joint;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Joint;

/// <summary>What the searchers of a run with constraints or several objectives share, beside the <see cref="SearchTools"/>.</summary>
internal sealed class JointTools
{
    private readonly SearchTools _tools;
    private readonly Triangle _identity;

    public JointTools(SearchTools tools, Merit merit)
    {
        _tools = tools;
        _identity = new Triangle(tools.Settings.Dimension);
        _identity.SetIdentity();
        Merit = merit;
        Models = new JointSurrogate(tools.Settings, tools.Engine, tools.History, tools.Budget);
        Neighbourhood = new Neighbourhood(tools.History, tools.Ranking);
        Solver = new ModelSolver(tools, Models);
        Appraiser = new Appraiser(tools.History, merit, Models);
        Maximizer = new JointMaximizer(tools, Models, Solver, Appraiser);
    }

    public Merit Merit { get; }

    public JointSurrogate Models { get; }

    public Neighbourhood Neighbourhood { get; }

    public ModelSolver Solver { get; }

    public Appraiser Appraiser { get; }

    public JointMaximizer Maximizer { get; }

    /// <summary>Loads the models with the sites nearest to one, and returns those. Each output has its own metric, so plain distance decides.</summary>
    public ReadOnlySpan<int> LoadAround(int centre, double noiseShare)
    {
        int wanted = Math.Min(_tools.History.Sites.Count, LocalRows.Wanted(_identity.Order, noiseShare));
        int rows = Models.AffordableRows(wanted);
        Neighbourhood.Gather(centre, _identity, rows);
        Models.Load(Neighbourhood.Sites[..rows], centre);
        return Neighbourhood.Sites[..rows];
    }
}

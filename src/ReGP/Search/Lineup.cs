using ReGP.Observations;
using ReGP.Search.Joint;
using ReGP.Search.Local;
using ReGP.State;
using ReGP.Surrogates;
using ReGP.Surrogates.Joint;

namespace ReGP.Search;

/// <summary>A searcher in the <see cref="Scheduler"/>.</summary>
/// <param name="Source">Its name in the history.</param>
/// <param name="Floor">Its weight while it earns nothing.</param>
/// <param name="Searcher">The searcher.</param>
/// <param name="IsOpen">Whether it takes part in this step. Null if it always does.</param>
internal sealed record Arm(Source Source, double Floor, ISearcher Searcher, Func<bool>? IsOpen = null);

/// <summary>The searchers of a run under <see cref="Strategy.Auto"/>. The first refines the best point, and the others explore.</summary>
internal sealed class Lineup
{
    /// <summary>The floors. The refiner's is large, since a valley can take many steps before it pays.</summary>
    private const double RefinerFloor = 0.2, ExplorerFloor = 0.02;

    /// <summary>The additive model passes its turn where it does not fit, so its floor costs little there.</summary>
    private const double AxesFloor = 0.08;

    /// <summary>With declared noise, only a model of every observation can average it out.</summary>
    private const double NoisyModelFloor = 0.5;

    /// <summary>That model learns the large values, which outline a noisy basin, from points all over the box.</summary>
    private const double NoisySpreadFloor = 0.2;

    /// <summary>Under constraints, another feasible basin is found by their models and a restart, or hardly at all.</summary>
    private const double JointFloor = 0.1, ConstrainedRestarterFloor = 0.3;

    /// <summary>With several objectives most steps fill the front, around one of its points or from models of the box.</summary>
    private const double LocalFillerFloor = 1.4, GlobalFillerFloor = 1;

    /// <summary>The others look beyond its ends, or for another piece of it. Only they can earn more than their floor.</summary>
    private const double GlobalExtenderFloor = 0.3, LocalExtenderFloor = 0.1, MutatorFloor = 0.3;

    /// <summary>Searchers that see only the merit take part while this share of the sites that are spread over the box is feasible.</summary>
    private const double MostlyFeasible = 0.67;

    private readonly SearchTools _tools;
    private readonly List<Arm> _arms = [];
    private readonly List<IStateful> _parts = [];

    /// <param name="tools">What the searchers share.</param>
    /// <param name="joint">What they share if the run has constraints or several objectives.</param>
    /// <param name="aim">The user's criterion.</param>
    /// <param name="scout">The same, but only for a gain large enough to lie in another basin.</param>
    public Lineup(SearchTools tools, JointTools? joint, IAim aim, IAim scout)
    {
        _tools = tools;
        AddLocalSearches(joint);
        if (joint is not null)
        {
            AddJointModels(joint, aim, scout);
        }
        else if (tools.History.IsNoisy)
        {
            AddNoisyModels(aim);
        }
        else
        {
            AddGlobalModels(aim, scout, isOpen: null);
        }

        _parts.AddRange(_arms.Select(arm => arm.Searcher).OfType<IStateful>());
    }

    public IReadOnlyList<Arm> Arms => _arms;

    /// <summary>All that has a part in a snapshot, in order.</summary>
    public IReadOnlyList<IStateful> Parts => _parts;

    private void AddLocalSearches(JointTools? joint)
    {
        var spent = new SpentSites(_tools.History);
        IStepper stepper = new LocalStepper(_tools, spent);
        _parts.Add(spent);
        if (joint is not null)
        {
            JointMemory local = joint.Models.NewMemory();
            _parts.Add(local);
            stepper = new ConstrainedStepper(_tools, joint, stepper, spent, local);
        }

        // With several objectives they only look for a first feasible point.
        Func<bool>? isOpen = _tools.History.Objectives > 1 ? () => _tools.History.Front.Count == 0 : null;
        var restarter = new Restarter(_tools, stepper, spent);
        _arms.Add(new Arm(Source.Refiner, RefinerFloor, new Refiner(_tools, stepper, spent, restarter), isOpen));
        _arms.Add(new Arm(Source.Restarter, joint is null ? ExplorerFloor : ConstrainedRestarterFloor, restarter, isOpen));
    }

    private void AddJointModels(JointTools joint, IAim aim, IAim scout)
    {
        JointMemory ofBox = joint.Models.NewMemory();
        _parts.Add(ofBox);
        var explorer = new JointExplorer(_tools, joint, ofBox, extends: true);
        if (_tools.History.Objectives == 1)
        {
            _arms.Add(new Arm(Source.Joint, JointFloor, explorer));
            AddGlobalModels(aim, scout, () => !_tools.History.IsNoisy && IsMostlyFeasible(joint.Merit));
            return;
        }

        JointMemory ofFront = joint.Models.NewMemory();
        _parts.Add(ofFront);
        _arms.Add(new Arm(Source.Joint, GlobalExtenderFloor, explorer));
        _arms.Add(new Arm(Source.GlobalFiller, GlobalFillerFloor, new JointExplorer(_tools, joint, ofBox, extends: false)));
        _arms.Add(new Arm(Source.LocalFiller, LocalFillerFloor, new FrontRefiner(_tools, joint, ofFront, extends: false)));
        _arms.Add(new Arm(Source.LocalExtender, LocalExtenderFloor, new FrontRefiner(_tools, joint, ofFront, extends: true)));
        _arms.Add(new Arm(Source.Mutator, MutatorFloor, new FrontMutator(_tools)));
    }

    private void AddGlobalModels(IAim aim, IAim scout, Func<bool>? isOpen)
    {
        void Add(Source source, Treatment treatment, IAim goal) =>
            _arms.Add(new Arm(source, ExplorerFloor, new GlobalSearcher(_tools, _tools.Spread, _tools.Coarse, treatment, goal), isOpen));

        _arms.Add(new Arm(Source.Axes, AxesFloor, new AxisSearcher(_tools), isOpen));
        Add(Source.Relaxed, Relaxed(Strategy.Concentration), aim);
        Add(Source.Transformed, new(Strategy.Power), scout);
        Add(Source.Plain, new(Strategy.None), scout);
        Add(Source.Smoothed, new(Strategy.None, Smooths: true), scout);
        _arms.Add(new Arm(Source.Spread, ExplorerFloor, new SpreadSearcher(_tools, _tools.Spread, new(Strategy.Power), scout), isOpen));
    }

    private void AddNoisyModels(IAim aim)
    {
        _arms.Add(new Arm(Source.Axes, AxesFloor, new AxisSearcher(_tools)));
        _arms.Add(new Arm(Source.Relaxed, NoisyModelFloor, new GlobalSearcher(_tools, _tools.Whole, _tools.Open, Relaxed(Strategy.Spatial), aim)));
        _arms.Add(new Arm(Source.Spread, NoisySpreadFloor, new SpreadSearcher(_tools, _tools.Whole, Relaxed(Strategy.Spatial), aim)));
    }

    private Treatment Relaxed(Strategy strategy) => new(_tools.Settings.Relaxes ? strategy : Strategy.None);

    private bool IsMostlyFeasible(Merit merit)
    {
        double surplus = 0;
        foreach (int site in _tools.Ranking.Order)
        {
            if (_tools.Isolation[site] >= _tools.History.Space.Grain)
            {
                surplus += (merit.IsFeasible(site) ? 1 : 0) - MostlyFeasible;
            }
        }

        return surplus >= 0;
    }
}

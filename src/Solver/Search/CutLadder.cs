using LpService.Solver.Cuts;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>
/// Climbs the stages of the plan, each when the one before has nowhere left to look. A stage that is led out of its search box begins
/// again in a larger one. Nothing is built until a point is first asked for.
/// </summary>
internal sealed class CutLadder(SolveContext context) : ISearch
{
    private readonly Retreat _retreat = new(context.Set, context.Starts, context.Evaluator.Best);
    private IEnumerator<Stage>? _plan;
    private CutStage? _stage;
    private IReadOnlyList<(Cut Cut, double Weight)> _declaredSupport = [];
    private int _timesOutgrown;
    private int? _sinceEscape;
    private bool? _endedOutsideDomain;

    /// <summary>Whether the search under the declared promise has ended, so that any further points come from fallbacks.</summary>
    public bool IsDeclaredSearchOver { get; private set; }

    /// <summary>Whether f led the cuts so far out that rounding would hide its residual. That ends them.</summary>
    public bool HasOutgrownEveryBox { get; private set; }

    /// <summary>
    /// Whether the last stage to end did so with f leaving the domain, or the running one is doing so if none has ended. Null
    /// until a cut has been evaluated.
    /// </summary>
    public bool? EndedOutsideDomain => _endedOutsideDomain ?? IsEscaping;

    private bool? IsEscaping => _sinceEscape is { } since ? since <= context.Dimension + 2 : null;

    public PointSource? Propose(Span<double> point)
    {
        if (_retreat.TryPropose(point))
        {
            return PointSource.Retreat;
        }

        if (_plan is null)
        {
            PlaceBox();
            _plan = SearchPlan.Stages(context).GetEnumerator();
            Climb();
        }

        while (_stage is not null && (HasLostItsPadding(_stage) || !_stage.TryPropose(point)))
        {
            EndStage(_stage);
        }

        if (_stage is null && context.Evaluator.Calls == 0)
        {
            context.Set.Centre.CopyTo(point);
            return PointSource.Start;
        }

        return _stage?.Stage.Source;
    }

    public void Observe(Evaluation evaluation)
    {
        if (evaluation.HasRunAway)
        {
            StopGrowing();
            return;
        }

        if (evaluation.IsFinite)
        {
            _sinceEscape = context.Escapes(evaluation) ? 0 : (_sinceEscape ?? context.Dimension + 2) + 1;
        }

        if (_retreat.Interpret(evaluation) is { } cut && _stage is not null)
        {
            _stage.Learn(cut);
            if (_stage.Stage.Neighbourhood is null && context.Box.IsPressedBy(cut.Point, cut.Image))
            {
                Grow(_stage.Stage, cut.Point);
            }
        }
    }

    /// <summary>The multipliers of the declared search, whatever fallbacks ran after it. It ends the search.</summary>
    public IReadOnlyList<(Cut Cut, double Weight)> DeclaredSupport()
    {
        if (_stage is { Stage: { IsDeclared: true, Neighbourhood: null } } && _stage.Support() is { Count: > 0 } support)
        {
            _declaredSupport = support;
        }

        _stage = null;
        return _declaredSupport;
    }

    private bool HasLostItsPadding(CutStage stage) => stage.Stage.IsPadded && context.Violations.Feasibility is not null;

    // If nothing is left, then either a pair of the support is stretched, or f leads out of the search box from one of its points.
    private void EndStage(CutStage stage)
    {
        _endedOutsideDomain = IsEscaping;
        var support = stage.Stage.IsDeclared ? DeclaredSupport() : [];
        if (support.Count > 0)
        {
            context.Violations.CheckSupport(Mixture.Of(support), context.Cancellation);
        }

        var mayLieOutside = context.Violations.Contraction is null && stage.Stage.Neighbourhood is null && !HasLostItsPadding(stage);
        var escape = support.Select(atom => atom.Cut).FirstOrDefault(cut => context.Box.IsLeftFor(cut.Image));
        if (mayLieOutside && escape is not null)
        {
            Grow(stage.Stage, escape.Point);
        }
        else
        {
            Climb();
        }
    }

    private void Climb()
    {
        // A domain that is a single point leaves no unknowns.
        var hasUnknowns = !context.Set.Lower.AsSpan().SequenceEqual(context.Set.Upper);
        _stage = _plan!.MoveNext() && hasUnknowns ? Open(_plan.Current) : null;
        IsDeclaredSearchOver = _stage is not { Stage.IsDeclared: true };
    }

    private void Grow(Stage stage, double[] centre)
    {
        context.Box = context.Box.Grown(centre);
        if (context.Box.Radius > Rounding.LongestStride * context.Evaluator.FirstSize)
        {
            StopGrowing();
        }
        else
        {
            _stage = Open(stage);
        }
    }

    // Rounding can tilt cuts so that they lead out along a line of fixed points. The plan then has a search close to the best point.
    private void StopGrowing()
    {
        PlaceBox();
        Climb();
        if (++_timesOutgrown > 1 || _stage is not { Stage.Neighbourhood: not null })
        {
            _stage = null;
            HasOutgrownEveryBox = true;
            IsDeclaredSearchOver = true;
        }
    }

    private void PlaceBox()
    {
        var centre = context.Evaluator.Best.IsFinite ? context.Evaluator.Best.Point : context.Starts.First;
        context.Box = SearchBox.Around(context.Set, centre, Math.Max(context.Starts.Scale, Vectors.Largest(centre)));
    }

    private CutStage Open(Stage stage) => new(stage, context.Set, context.Box.Set, context.Norm, context.Evaluator.History, context.Planes);
}

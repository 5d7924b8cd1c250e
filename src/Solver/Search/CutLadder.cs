using LpService.Solver.Cuts;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>Climbs the stages of the plan, each when the one before has nowhere left to look.</summary>
internal sealed class CutLadder(SolveContext context) : ICutSearch
{
    private readonly Retreat _retreat = new(context.Set, context.Evaluator.Best);
    private IEnumerator<Stage>? _plan;
    private CutStage? _stage;
    private IReadOnlyList<(Cut Cut, double Weight)> _declaredSupport = [];
    private int? _sinceEscape;
    private bool? _endedOutsideDomain;

    public bool IsDeclaredSearchOver { get; private set; }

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
            _plan = SearchPlan.Stages(context).GetEnumerator();
            Climb();
        }

        while (_stage is not null && (HasLostItsPadding(_stage) || !_stage.TryPropose(point)))
        {
            EndStage(_stage);
            Climb();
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
        if (evaluation.IsFinite)
        {
            _sinceEscape = context.Escapes(evaluation) ? 0 : (_sinceEscape ?? context.Dimension + 2) + 1;
        }

        if (_retreat.Interpret(evaluation) is { } cut)
        {
            _stage?.Learn(cut);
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

    private void EndStage(CutStage stage)
    {
        _endedOutsideDomain = IsEscaping;
        if (stage.Stage.IsDeclared && DeclaredSupport() is { Count: > 0 } support)
        {
            context.Violations.CheckSupport(Mixture.Of(support), context.Cancellation);
        }
    }

    private void Climb()
    {
        // A domain that is a single point leaves no unknowns.
        var hasUnknowns = !context.Set.Lower.AsSpan().SequenceEqual(context.Set.Upper);
        _stage = _plan!.MoveNext() && hasUnknowns
            ? new CutStage(_plan.Current, context.Set, context.Norm, context.Evaluator.History, context.Planes)
            : null;
        IsDeclaredSearchOver = _stage is not { Stage.IsDeclared: true };
    }
}

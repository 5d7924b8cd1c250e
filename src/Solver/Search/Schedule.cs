using LpService.Solver.Acceleration;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>
/// The default method: which step runs when. A step is an iterator of evaluations, and ends when it stops making progress; the driver
/// ends the whole list at the tolerance. The evaluations that the accelerator wastes are owed to the cuts, doubled for each round, so a
/// solve costs at most a constant times what cuts alone do.
/// </summary>
internal sealed class Schedule : ISearch
{
    /// <summary>
    /// Evaluations for each coordinate that may pass without the residual halving, where there are no cuts to end the search.
    /// </summary>
    private const long PatienceAlone = 300;

    /// <summary>Without their guarantee the cuts are one heuristic among several, and get this share of what the others wasted.</summary>
    private const double FallbackShare = 0.1;

    /// <summary>Anderson's method tries the latest cuts once in every d and this many more.</summary>
    private const int CutsBetweenMixtures = 8;

    private readonly SolveContext _context;
    private readonly SearchSpace _space;
    private readonly Accelerators _methods;
    private readonly ExactSchedule? _exact;
    private readonly CutLadder? _cuts;
    private readonly IEnumerator<PointSource> _evaluations;
    private Progress _progress = new(double.PositiveInfinity);
    private bool _isCutting;
    private int _restarts;

    /// <param name="context">The solve.</param>
    /// <param name="cuts">Null to run the accelerator alone.</param>
    public Schedule(SolveContext context, CutLadder? cuts)
    {
        _context = context;
        _cuts = cuts;
        _space = new SearchSpace(context.Set) { Derivative = context.Derivative };
        _exact = context.Derivative is null ? null : new ExactSchedule(context, _space);
        _methods = new Accelerators(_space, context.Evaluator.History, context.Starts.Scale, context.Cancellation);
        _evaluations = Steps().SelectMany(step => step).GetEnumerator();
    }

    private bool HasGuarantee => _cuts is { IsDeclaredSearchOver: false } && !_context.Violations.HasAny;

    // Such a map has no fixed point that repels, so there is no need to follow the iteration.
    private bool IsNonexpansive =>
        _context.Violations.Contraction is null && (_context.Norm.Promise.Factor < 1 || _context.Norm.EvenExponent is not null);

    // The task ends a search whose cuts are spent. A map that keeps its promise, and led them out of every box, has no fixed point.
    private bool IsHopeless => _cuts is null
        ? _progress.Waited >= PatienceAlone * (_context.AwaitedCoordinates + 1)
        : _cuts.HasOutgrownEveryBox && _context.Violations.Contraction is null;

    public PointSource? Propose(Span<double> point)
    {
        if (!_evaluations.MoveNext())
        {
            return null;
        }

        _space.Target.CopyTo(point);
        return _evaluations.Current;
    }

    public void Observe(Evaluation evaluation)
    {
        _space.Read(evaluation, _space.Latest);
        _progress.Note(_context.Evaluator.Best.Size);
        if (_isCutting)
        {
            _isCutting = false;
            _cuts!.Observe(evaluation);
        }
    }

    // Each step is chosen only once the one before has ended.
    private IEnumerable<IEnumerable<PointSource>> Steps()
    {
        yield return FindFiniteStart();
        var start = Best();
        var opening = _context.Options.Prefer == Preference.Iteration ? FollowIteration(start) : FindRoot(start, start);
        foreach (var step in opening)
        {
            yield return step;
        }

        var wasted = _progress.Waited;
        for (var round = 0; !IsHopeless; round++)
        {
            var before = _context.Evaluator.Best.Size;
            yield return Cut(Math.Max(wasted, _space.Freedom + 1), round);
            var calls = _context.Evaluator.Calls;
            foreach (var step in HasGuarantee || IsHopeless ? FinishFromCuts(before) : SearchWidely(round))
            {
                yield return step;
            }

            wasted = Math.Min(_context.Evaluator.Calls - calls, _progress.Waited);
        }
    }

    private IEnumerable<IEnumerable<PointSource>> FollowIteration(Sample start)
    {
        var factor = _context.Norm.Promise.Factor;
        if (_space.Dimension == 1)
        {
            yield return _methods.Bracketing(start, factor);
            yield return _methods.LevenbergMarquardt(start);
            yield break;
        }

        var isMonotone = factor == 1 && ProximalPoint.Suits(start);
        yield return _exact?.Open(start, isMonotone, IsNonexpansive) ?? [];
        if (isMonotone)
        {
            yield return _methods.ProximalPoint(start);
        }

        var mixtures = IsNonexpansive ? _methods.Anderson(start, factor).TakeWhile(_ => IsNonexpansive) : [];
        yield return _exact?.Overtake(mixtures, Best, () => true) ?? mixtures;
        if (IsNonexpansive)
        {
            yield return NewtonKrylov(Best());
            yield break;
        }

        var plain = new PlainIteration(_space, start);
        yield return plain.Run();
        var flow = plain.Opening == Opening.Divergent ? null : _methods.PseudoTransient(plain.End, plain.Opening == Opening.Wild);
        if (flow is not null)
        {
            yield return _exact?.Overtake(flow.Run(), () => flow.Current, () => flow.Watch.SeemsNonexpansive) ?? flow.Run();
        }

        var rescue = flow?.Watch switch
        {
            null or { HasDiverged: true } => FindRoot(start, start),
            { IsSteep: true } => FindRoot(Best(), start),
            { SeemsNonexpansive: true } => FinishUnguarded(),
            _ => [NewtonKrylov(Best())],
        };
        foreach (var step in rescue)
        {
            yield return step;
        }
    }

    private IEnumerable<IEnumerable<PointSource>> FinishUnguarded()
    {
        yield return _methods.AndersonWithHistory(Best());
        yield return NewtonKrylov(Best());
    }

    // Any fixed point will do, so the nearest is tried first.
    private IEnumerable<IEnumerable<PointSource>> FindRoot(Sample from, Sample start)
    {
        yield return _space.Dimension > LevenbergMarquardt.LargestDimension ? _exact?.FindRoot(from) ?? [] : [];
        yield return _methods.LevenbergMarquardt(from);
        if (!HasGuarantee)
        {
            yield return NewtonKrylov(start);
            yield return _methods.Anderson(start);
        }
    }

    // Unless the cuts have much improved the best point, their latest is the better guide: the residual may be flat.
    private IEnumerable<IEnumerable<PointSource>> FinishFromCuts(double bestBefore)
    {
        var isFromBest = _context.Evaluator.Best.Size < bestBefore / 2 || !_space.Latest.IsFinite;
        var from = isFromBest ? Best() : _space.Latest.Copy();
        yield return _methods.AndersonWithHistory(from);
        yield return NewtonKrylov(isFromBest ? Best() : from);
    }

    private IEnumerable<IEnumerable<PointSource>> SearchWidely(int round)
    {
        yield return _methods.Anderson(Best());
        yield return int.IsEvenInteger(round) ? _methods.LevenbergMarquardt(Best(), mustDescend: true) : NewtonKrylov(Best());
        yield return Restart(start => _methods.LevenbergMarquardt(start));
        yield return Restart(start => _methods.Anderson(start).Concat(NewtonKrylov(start)));
    }

    private IEnumerable<PointSource> FindFiniteStart()
    {
        for (var attempt = 0; !_context.Evaluator.Best.IsFinite; attempt++)
        {
            _context.Starts.Attempt(attempt, _space.Target);
            yield return attempt == 0 ? PointSource.Start : PointSource.Retreat;
        }
    }

    private IEnumerable<PointSource> Restart(Func<Sample, IEnumerable<PointSource>> method)
    {
        _context.Starts.Restart(_restarts++, _space.Target);
        yield return PointSource.Restart;
        foreach (var source in _space.Latest.IsFinite ? method(_space.Latest.Copy()) : [])
        {
            yield return source;
        }
    }

    private IEnumerable<PointSource> Cut(int wasted, int round)
    {
        var owed = Math.ScaleB(wasted, round + 1);
        for (var made = 1; made <= (HasGuarantee ? owed : Math.Ceiling(FallbackShare * wasted)); made++)
        {
            if (_cuts?.Propose(_space.Target) is not { } source)
            {
                yield break;
            }

            _isCutting = true;
            yield return source;

            // Once the cuts lie on the same linear piece of f as the answer, one mixture of them finds it.
            var isDue = HasGuarantee && made % (_space.Freedom + CutsBetweenMixtures) == 0 && _space.Latest.IsFinite;
            foreach (var mixed in isDue ? _methods.AndersonWithHistory(_space.Latest.Copy(), patience: 2) : [])
            {
                yield return mixed;
            }
        }
    }

    private IEnumerable<PointSource> NewtonKrylov(Sample from) =>
        (_exact?.Rescue(from) ?? []).Concat(_methods.NewtonKrylov(from, hasRival: HasGuarantee && _context.Norm.EvenExponent is not null));

    private Sample Best() => _space.Copy(_context.Evaluator.Best);
}

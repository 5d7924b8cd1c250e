using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Problems;
using LpService.Solver.Problems.Derivatives;
using LpService.Solver.Proofs.Global;
using LpService.Solver.Proofs.Local;
using LpService.Solver.Search;

namespace LpService.Solver.Proofs;

/// <summary>What is proved of a formula once its search has ended: an enclosure and a distance, or why there is none.</summary>
internal sealed class Verification
{
    /// <summary>A point is far off at this many tolerances from its enclosure, which a rate of 0.99 gives.</summary>
    private const double FarTolerances = 100;

    /// <summary>A large enclosure is polished if some side is this many tolerances long.</summary>
    private const double LooseTolerances = 2000;

    /// <summary>A bound is loose if it is far beyond the tolerance, and above this share of the point's size or of 1.</summary>
    private const double LooseShare = 1e-3;

    private readonly SolveContext _context;
    private readonly Expression _expression;
    private readonly IntervalArray _domain;
    private readonly Effort _effort;
    private readonly ProofEffort _allowance;
    private IntervalFormula? _formula;
    private Prover? _prover;
    private Proof? _proof;
    private ProofNotes _notes = new();

    /// <summary>Attempts the proof. f has been finite at least once.</summary>
    public Verification(SolveContext context, Expression expression, StopReason reason)
    {
        _context = context;
        _expression = expression;
        _domain = new IntervalArray(context.Set.Lower, context.Set.Upper);
        _allowance = new ProofEffort(IntervalFormula.CostOf(expression.Graph), context.Dimension);
        _effort = new Effort(_allowance.Allowed, context.Cancellation);
        if (reason is StopReason.Converged or StopReason.PrecisionLimit)
        {
            Attempt(Enclose);
        }

        // Only a search that had its say is followed by another.
        var mayBeEmpty = _notes.Obstacle?.Kind is not (ObstacleKind.TooLarge or ObstacleKind.Interrupted);
        if (_proof is null && mayBeEmpty && reason is not (StopReason.Cancelled or StopReason.TimeLimit))
        {
            var effort = reason == StopReason.Converged ? ProofEffort.AfterSuccess : ProofEffort.AfterFailure;
            Attempt(() => CheckDomain(effort), isOptional: true);
        }
    }

    /// <summary>A point of the domain at the enclosure, if the search stopped too far from it.</summary>
    public double[]? BetterPoint()
    {
        if (_proof is null)
        {
            return null;
        }

        var isTooFar = _context.Options.DistanceTolerance is { } wanted ? !(DistanceAcross(_proof.Shown(_domain)) <= wanted) : IsFarOff();
        return isTooFar && ProvedPoint() is var point && !point.SequenceEqual(_context.Evaluator.Best.Point) ? point : null;
    }

    /// <summary>The result with its enclosure and a sound distance, and what else was shown.</summary>
    public (SolverResult Result, ProofNotes Notes) Conclude(SolverResult result)
    {
        var (enclosure, bound) = EnclosureAndBound();

        // The search gives a bound wherever the promise allows one, but it trusts the rounded residual.
        var needsFactor = result.DistanceBound is not null && (bound is null || bound > _context.Options.DistanceTolerance);
        var byFactor = needsFactor ? BoundByFactor() : null;
        var assumesFactor = byFactor is { } promised && !(bound <= promised) && !Refutes(promised);
        var notes = _notes with
        {
            AssumesFactor = assumesFactor,
            IsFarOff = IsFarOff(),
            IsLoose = IsLoose(assumesFactor ? byFactor : bound),
            CrossesEdge = _proof is not null && _context.Set.IsBox && !_domain.Contains(_proof.Box),
        };
        return (JudgedByDistance(result with { Enclosure = enclosure, DistanceBound = assumesFactor ? byFactor : bound }), notes);
    }

    /// <summary>
    /// The stability of the fixed point that was proved, or else of the best point. Null where the derivatives cannot tell.
    /// </summary>
    public Stability? EstimateStability()
    {
        var isSingular = _notes.Obstacle?.Kind is ObstacleKind.Line or ObstacleKind.Singular;
        return _proof is null
            ? UnprovedStability.Of(Jacobian, _context, isSingular ? ProvedStability.DoubtIfSingular : 0)
            : new ProvedStability(Jacobian, _context.Set).Of(_proof, ProvedPoint());
    }

    private Derivative Jacobian => _context.Derivative!;

    private double WantedDistance => _context.Options.WantedDistance(_context.Norm.Measure(_context.Evaluator.Best.Point));

    private void Attempt(Action work, bool isOptional = false)
    {
        try
        {
            work();
        }
        catch (Exception stop) when (stop is EffortSpentException or OperationCanceledException)
        {
            var obstacle = new Obstacle(stop is EffortSpentException ? ObstacleKind.TooLarge : ObstacleKind.Interrupted);
            _notes = isOptional ? _notes : _notes with { Obstacle = obstacle };
        }
    }

    private void Enclose()
    {
        var best = _context.Evaluator.Best;
        var isOnLine = LineProbe.Finds(Jacobian, best);
        if (isOnLine && !_allowance.AffordsTrialOnLine)
        {
            _notes = _notes with { Obstacle = new(ObstacleKind.Line) };
            return;
        }

        if (Prepare() is { } obstacle)
        {
            _notes = _notes with { Obstacle = obstacle };
            return;
        }

        var widest = _context.Options.DistanceTolerance / Math.Sqrt(_context.Dimension) ?? LooseTolerances * WantedDistance;
        var proof = _prover!.Prove([.. best.Point], widest, isOnLine);
        var isInDomain = proof is null || MeetsDomain(proof);
        _proof = isInDomain ? proof : null;
        _notes = _notes with
        {
            Obstacle = (isInDomain, _prover.Obstacle?.Kind) switch
            {
                (false, _) => new(ObstacleKind.Outside),
                _ when proof is { IsUnique: true } => null,
                (_, ObstacleKind.Singular or ObstacleKind.Kink) when isOnLine && _context.Dimension > 1 => new(ObstacleKind.Line),
                _ => _prover.Obstacle,
            },
        };
    }

    // Null if the formula is ready for proofs.
    private Obstacle? Prepare()
    {
        if (!_allowance.AffordsProof)
        {
            return new(ObstacleKind.TooLarge);
        }

        _formula ??= new IntervalFormula(_expression.Graph, _effort);
        _prover ??= new Prover(_formula, new NewtonSystem(Jacobian, _context.Dimension, _effort), _domain);
        return Diagnosis.OfFormula(_formula);
    }

    private void CheckDomain(double effort)
    {
        if (_context.Set.IsBox && _allowance.AffordsSearch(effort))
        {
            _effort.Limit = _effort.Spent + effort;
            _notes = Prepare() is null ? DomainCheck.Annotate(_notes, _formula!, _prover!, _domain) : _notes;
        }

        if (_notes is { IsDomainEmpty: true, Obstacle.Kind: ObstacleKind.Line })
        {
            _notes = _notes with { Obstacle = new(ObstacleKind.Singular) };
        }
    }

    // A set that is not a box is known only up to rounding.
    private bool MeetsDomain(Proof proof)
    {
        if (_context.Set.IsBox)
        {
            return _domain.Meets(proof.Box);
        }

        double[] nearest = [.. proof.Point];
        _context.Set.Project(nearest);
        var reach = Vectors.Length(proof.Box.ToArray(static side => side.Width)) + _context.RoundingAt(nearest);
        return Boxes.Around(nearest, _ => reach).Meets(proof.Box);
    }

    private bool Refutes(double bound) => _notes.IsDomainEmpty || (_proof is not null && bound < DistanceToEnclosure());

    private SolverResult JudgedByDistance(SolverResult result)
    {
        // A broken promise leaves the tolerance in force, unless there is a proof to go by.
        var isPromiseBroken = _context.Norm.Promise.Factor < 1 && _context.Violations.HasAny;
        if (_context.Options.DistanceTolerance is not { } wanted || (result.DistanceBound is null && isPromiseBroken))
        {
            return result;
        }

        if (result.DistanceBound <= wanted)
        {
            return result with { Outcome = Outcome.FixedPoint, StopReason = StopReason.Converged };
        }

        var reason = result.DistanceBound is null ? StopReason.Exhausted : StopReason.PrecisionLimit;
        return result.Outcome == Outcome.FixedPoint ? result with { Outcome = Outcome.Inconclusive, StopReason = reason } : result;
    }

    // The surround is left off if it alone would miss the distance that was asked for.
    private (Enclosure? Enclosure, double? Bound) EnclosureAndBound()
    {
        if (_proof is null)
        {
            return (null, null);
        }

        var box = _proof.Shown(_domain);
        var bound = DistanceAcross(box);
        return bound > _context.Options.DistanceTolerance
            ? (_proof.ToEnclosure(_proof.Box), DistanceAcross(_proof.Box))
            : (_proof.ToEnclosure(box), bound);
    }

    private double? DistanceAcross(IntervalArray box) => Distances.Across(box, _context.Evaluator.Best.Point, _context.Norm);

    private double[] ProvedPoint()
    {
        double[] point = [.. _proof!.Point];
        _context.Set.Project(point);
        return point;
    }

    private double DistanceToEnclosure() => Distances.Towards(_proof!.Box, _context.Evaluator.Best.Point, _context.Norm);

    private bool IsFarOff()
    {
        var point = _context.Evaluator.Best.Point;
        return _proof is not null && !_proof.Box.Contains(IntervalArray.Exact(point))
            && DistanceToEnclosure() > FarTolerances * Math.Max(WantedDistance, _context.Norm.Ulp(point));
    }

    private bool IsLoose(double? bound) => bound > FarTolerances * WantedDistance
        && bound > LooseShare * Math.Max(1, _context.Norm.Measure(_context.Evaluator.Best.Point));

    // It is one pass, which a small formula is given even after a limit.
    private double? BoundByFactor()
    {
        try
        {
            var isLate = _context.Cancellation.IsCancellationRequested;
            _effort.Limit = _effort.Spent + ProofEffort.Most;
            var formula = isLate
                ? new IntervalFormula(_expression.Graph, new Effort(ProofEffort.AfterFailure, CancellationToken.None))
                : _formula ??= new IntervalFormula(_expression.Graph, _effort);
            return formula.Undecided is null ? Distances.ByFactor(formula.ResidualAt(_context.Evaluator.Best.Point), _context.Norm) : null;
        }
        catch (Exception stop) when (stop is EffortSpentException or OperationCanceledException)
        {
            return null;
        }
    }
}

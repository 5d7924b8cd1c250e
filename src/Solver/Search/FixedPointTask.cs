using LpService.Solver.Certificates;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Faults;
using LpService.Solver.Problems.Maps;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Search;

/// <summary>The total problem: a point with a small residual, or else a certificate that the promise is false.</summary>
internal sealed class FixedPointTask : ISolveTask
{
    /// <summary>The ulps of the point that a distance bound allows for rounding in f.</summary>
    private const int BoundUlps = 4;

    private readonly SolveContext _context;
    private readonly CutLadder _cuts;
    private readonly Evaluation _best;
    private readonly string? _lostGuarantee;
    private long _steps, _fallbackEnd = long.MaxValue;
    private double _largestSize;
    private bool _bestEscapes, _meetsRelativeTolerance;
    private Progress _gains = new(double.PositiveInfinity, share: 0.9), _halvings = new(double.PositiveInfinity);

    public FixedPointTask(SolveContext context)
    {
        _context = context;
        _best = context.Evaluator.Best;
        _cuts = new CutLadder(context);
        var limit = context.Options.MaxCoefficients;
        var fitting = SearchPlan.HighestThatFits(context.Norm, context.Dimension, limit);

        // Beside Newton steps on a large formula, long waits are a matter of course.
        var mayBeNoisy = fitting is not null || context.Derivative is null;
        Search = context.Options.Method == SolverMethod.Auto
            ? new NoiseWatch(context, new Schedule(context, fitting is null ? null : _cuts), () => mayBeNoisy)
            : new NoiseWatch(context, _cuts, () => _cuts.IsDeclaredSearchOver);
        if (SearchPlan.Oversize(context.Norm, context.Dimension, limit) is { } oversize)
        {
            var remedy = fitting is { } stage
                ? $"Any cuts were of degree {stage.Degree}, the highest that fits"
                : "The accelerator ran alone";
            _lostGuarantee = $"{oversize} {remedy}, so the guarantee for hard maps does not apply.";
        }

        if (context.Norm.Promise.P is { } p && context.Norm.EvenExponent is null)
        {
            var spelt = double.IsFinite(p) ? Wording.Number(p) : "inf";
            context.Warnings.Add($"The guarantee covers even p up to {Norm.LargestExponent}, not p = {spelt}. "
                + "Residuals and violations are measured in your norm, but the search is the one for an unknown even p.");
        }
    }

    public ISearch Search { get; }

    public double Error => _best.Size;

    public double Goal => DistanceTolerance * (1 - _context.Norm.Promise.Factor) ?? _context.Options.Tolerance;

    private bool HasDistanceBound => _context.Norm is { IsFullyKnown: true, Promise.Factor: < 1 } && !_context.Violations.HasAny;

    private double? DistanceTolerance => HasDistanceBound ? _context.Options.DistanceTolerance : null;

    private bool IsSolved => _meetsRelativeTolerance
        || (_best.Size <= Goal && (DistanceTolerance is null || DistanceBound() <= DistanceTolerance));

    public StopReason? Assess(Evaluation evaluation)
    {
        _largestSize = evaluation.IsFinite ? Math.Max(_largestSize, evaluation.Size) : _largestSize;
        if (DistanceTolerance is null && MeetsRelativeTolerance(evaluation))
        {
            // It is the answer, even if some other point had a smaller residual by the norm.
            _best.CopyFrom(evaluation);
            _meetsRelativeTolerance = true;
        }

        _steps++;
        _gains.Note(_best.Size);
        _halvings.Note(_best.Size);
        _bestEscapes = evaluation is { IsFinite: true, IsRepeat: false } && evaluation.Size == _best.Size
            ? _context.Escapes(evaluation)
            : _bestEscapes;
        return IsSolved ? StopReason.Converged
            : IsStuckAtRounding() ? StopReason.PrecisionLimit
            : IsOutOfFallbacks() ? StopReason.Exhausted
            : null;
    }

    public SolverResult Conclude(StopReason reason)
    {
        if (reason == StopReason.Exhausted && !_context.Violations.HasAny)
        {
            _context.Violations.AssumeModestConstants();
        }

        // Someone who declared no norm, and has an answer, was not counting on the guarantee.
        if (_lostGuarantee is not null && (!IsSolved || _context.Norm.IsDeclared))
        {
            _context.Warnings.Insert(0, _lostGuarantee);
        }

        if (!IsSolved && _cuts.HasOutgrownEveryBox)
        {
            _context.Warnings.Add("f led the search outwards without end, until rounding would have hidden its residual.");
        }

        var distribution = Distribution(checksSupport: reason != StopReason.Converged);
        return new SolverResult
        {
            Outcome = IsSolved ? Outcome.FixedPoint : Unsolved(),
            StopReason = IsSolved ? StopReason.Converged
                : reason == StopReason.Exhausted && (_context.Noise is not null || _context.IsAtRounding(_best)) ? StopReason.PrecisionLimit
                : reason,
            Point = _best.Point,
            Image = _best.Image,
            Residual = _best.Size,
            DistanceBound = HasDistanceBound && DistanceBound() is var bound and < double.PositiveInfinity ? bound : null,
            Noise = _context.Noise,
            Distribution = distribution,
        };
    }

    // Far enough out, x + 1 meets any relative tolerance, though its residual has never fallen.
    private bool MeetsRelativeTolerance(Evaluation evaluation) =>
        _context.Options.RelativeTolerance is { } share && evaluation.IsWithin(Goal, share)
        && (evaluation.Size < _largestSize / 2 || Vectors.Largest(evaluation.Point) < RunAway.Far * _context.Evaluator.FirstSize);

    private double DistanceBound() => (_best.Size + (BoundUlps * _context.Norm.Ulp(_best.Point))) / (1 - _context.Norm.Promise.Factor);

    private Outcome Unsolved() => (_context.Violations.Contraction, _context.Violations.Feasibility) switch
    {
        _ when _context.Noise is not null => Outcome.Inconclusive,
        (null, null) => Outcome.Inconclusive,
        (null, _) => Outcome.FeasibilityViolation,
        (_, null) => Outcome.ContractionViolation,
        _ => _cuts.EndedOutsideDomain ?? _bestEscapes ? Outcome.FeasibilityViolation : Outcome.ContractionViolation,
    };

    private Distribution Distribution(bool checksSupport)
    {
        var support = _cuts.DeclaredSupport();
        var distribution = support.Count > 0 ? Mixture.Of(support) : new([new(_best.Point, _best.Image, 1)], _best.Point, null, []);
        if (checksSupport)
        {
            _context.Violations.CheckSupport(distribution, _context.Cancellation);
        }

        return _context.Set.IsBounded && _context.Norm is { EvenExponent: { } p, HasUnknownShape: false, Weights: null, Matrix: null }
            ? distribution with { Gap = PotentialGap.Of(distribution, _context.Set.Lower, _context.Set.Upper, p) }
            : distribution;
    }

    // Cuts gain a bit in about d evaluations, and the ellipsoid in many more.
    private bool IsStuckAtRounding()
    {
        var patience = (40 + (10L * _context.AwaitedCoordinates)) * (_context.Options.Method == SolverMethod.Ellipsoid ? 4 : 1);
        var waited = _gains.Waited;
        if (_best.Size == 0 || waited < patience || !_context.IsAtRounding(_best))
        {
            return _best.Size == 0;
        }

        // Beside a large coordinate, a small one may still have digits to gain: wait longer for those.
        for (var i = 0; i < _context.Dimension && waited < 5 * patience; i++)
        {
            if (Math.Abs(_best.Residual[i]) > Rounding.Allowance(_context.Dimension, Math.Abs(_best.Point[i])))
            {
                return false;
            }
        }

        return true;
    }

    // Fallbacks get 300·(d + 1) evaluations, and then go on only while the residual keeps halving.
    private bool IsOutOfFallbacks()
    {
        if (_fallbackEnd == long.MaxValue && _cuts.IsDeclaredSearchOver)
        {
            _fallbackEnd = _steps + (300L * (_context.Dimension + 1));
        }

        return _steps >= _fallbackEnd && _halvings.Waited >= 30L * (_context.Dimension + 1);
    }
}

using System.Numerics.Tensors;
using LpService.Solver.Cuts;
using LpService.Solver.Cuts.Families;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>
/// A distribution that withstands a whole operator set, for any map. The gap of a mixture of cuts is the length of the mixture of
/// their moments, so the best weights, the gap and a small support all come from the point of their hull nearest the origin.
/// </summary>
internal sealed class ExpectedFixedPointTask : ISolveTask, ISearch
{
    private readonly SolveContext _context;
    private readonly OperatorSet _operators;
    private readonly FeatureFamily _family;
    private readonly NearestMixture<(Cut Cut, double[] Moments)> _hull;
    private readonly Retreat _retreat;
    private readonly double[] _scratch;
    private AgainstHopeLoop _loop;
    private PointSource _source;
    private IReadOnlyList<(Cut Cut, double Weight)> _mixture = [];
    private double[]? _mean;
    private double _roundingGap;
    private long _sinceGain;

    public ExpectedFixedPointTask(SolveContext context, OperatorSet operators)
    {
        var features = new Features(operators, context.Set, context.Cancellation);
        _context = context;
        _operators = operators;
        _retreat = new Retreat(context.Set, context.Starts, context.Evaluator.Best);
        _family = new FeatureFamily(context.Set, features, context.Cancellation);
        _scratch = new double[_family.ScratchLength];
        _hull = new(_family.Coefficients);
        _loop = Open(context.Options.Method == SolverMethod.Ellipsoid ? PointSource.Ellipsoid : PointSource.CuttingPlane);
        if (!features.SpansAffine)
        {
            context.Warnings.Add(
                "The features do not span 1 and x, which the guarantee assumes. The gap still holds for the operators as written.");
        }
    }

    public ISearch Search => this;

    public double Error { get; private set; } = double.PositiveInfinity;

    public double Goal => _context.Options.Tolerance;

    public PointSource? Propose(Span<double> point)
    {
        if (Error > Goal && _retreat.TryPropose(point))
        {
            return PointSource.Retreat;
        }

        var response = Error > Goal ? NextResponse() : null;

        // The closing evaluation is at the mean, so that the result can give its image. It alone depends on the tolerance.
        if (response is null && Reweigh() <= Goal)
        {
            _mean = Mean();
        }

        (_mean ?? response?.Point)?.CopyTo(point);
        return _mean is null && response is null ? null : _source;
    }

    public void Observe(Evaluation evaluation)
    {
        if (_retreat.Interpret(evaluation) is { } cut && Error > Goal)
        {
            _loop.Learn(cut);
        }
    }

    public StopReason? Assess(Evaluation evaluation)
    {
        if (_mean is not null)
        {
            return StopReason.Converged;
        }

        if (evaluation is { IsFinite: true, IsRepeat: false })
        {
            var response = new Cut(_context.Dimension);
            response.SetResponse(evaluation.Point, evaluation.Image);
            Remember(response);
        }

        var before = Error;
        _sinceGain = Reweigh() < 0.99 * before ? 0 : _sinceGain + 1;
        return Error > Goal && Error <= _roundingGap && _sinceGain > 40 + (10L * _family.Coefficients) ? StopReason.PrecisionLimit : null;
    }

    public SolverResult Conclude(StopReason reason)
    {
        var best = _context.Evaluator.Best;
        var unsolved = new SolverResult
        {
            Outcome = _context.Violations.Feasibility is null ? Outcome.Inconclusive : Outcome.FeasibilityViolation,
            StopReason = reason == StopReason.Exhausted && Error <= _roundingGap ? StopReason.PrecisionLimit : reason,
            Point = best.Point,
            Image = best.Image,
            Residual = best.Size,
            Distribution = _mixture.Count > 0 ? Mixture.Of(_mixture) with { Gap = Error } : null,
        };
        if (Error > Goal)
        {
            if (unsolved is { Outcome: Outcome.Inconclusive, StopReason: StopReason.Exhausted } && _operators.FeatureMap is not null)
            {
                _context.Warnings.Add(
                    "The features must be continuous. A jump in one, as in sign or where, can stop the search like this.");
            }

            return unsolved;
        }

        var mean = _mean ?? [.. unsolved.Distribution!.Mean];
        var atMean = _context.Evaluator.Recall(mean, _source);
        return unsolved with
        {
            Outcome = Outcome.ExpectedFixedPoint,
            StopReason = reason == StopReason.MapError ? reason : StopReason.Converged,
            Point = mean,
            Image = atMean is { IsFinite: true } ? atMean.Image : null,
            Residual = atMean is { IsFinite: true } ? atMean.Size : null,
            PotentialBound = Error / _operators.Decrease is { } bound and < double.PositiveInfinity ? bound : null,
        };
    }

    private AgainstHopeLoop Open(PointSource source)
    {
        _source = source;
        return new(_family, _context.Planes.Open(source, _family), RememberPair);
    }

    // If the analytic centre stops short for no fault of f, the ellipsoid takes over. The cuts made so far stay in the hull.
    private Cut? NextResponse()
    {
        var response = _loop.Propose();
        if (response is null && _source != PointSource.Ellipsoid && !_context.Violations.HasAny && Reweigh() > Math.Max(Goal, _roundingGap))
        {
            _loop = Open(PointSource.Ellipsoid);
            response = _loop.Propose();
        }

        return response;
    }

    private void RememberPair(Cut pair)
    {
        var copy = new Cut(_context.Dimension);
        copy.SetPair(pair.Point, pair.Partner);
        Remember(copy);
    }

    private void Remember(Cut cut)
    {
        var moments = new double[_family.Coefficients];
        _family.Moments(cut, moments, _scratch);
        _hull.Add(moments, cut.Kind == CutKind.Response, (cut, moments));
    }

    // gap = L·‖Σ weight·moments‖, from the weights as they will be reported.
    private double Reweigh()
    {
        var members = _hull.Solve();
        var (total, size) = (new double[_family.Coefficients], 0.0);
        foreach (var (member, weight) in members)
        {
            TensorPrimitives.MultiplyAdd(member.Moments, weight, total, total);
            size += weight * Vectors.Length(member.Moments);
        }

        if (members.Count > 0 && _operators.Bound * Vectors.Length(total) is var gap && gap < Error)
        {
            (Error, _roundingGap) =
                (gap, 256 * Rounding.Epsilon * _operators.Bound * Math.Max(size, _context.SmallestMagnitude));
            _mixture = [.. members.Select(pair => (pair.Member.Cut, pair.Weight))];
        }

        return Error;
    }

    private double[] Mean()
    {
        double[] mean = [.. Mixture.Of(_mixture).Mean];
        _context.Set.Project(mean);
        return mean;
    }
}

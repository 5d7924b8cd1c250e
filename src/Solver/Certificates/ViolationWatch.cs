using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Certificates;

/// <summary>Looks for broken promises among the evaluations, at a bounded cost for each, and keeps the first of each kind.</summary>
internal sealed class ViolationWatch
{
    /// <summary>A domain larger than this may be only a loose bound, which says nothing of the size of f's constants.</summary>
    private const double LargestLikelyConstant = 1e6;

    /// <summary>
    /// Noise explains this many standard deviations: five of a difference of two values, from an estimate that may be half the truth.
    /// </summary>
    private const double NoiseDeviations = 14;

    /// <summary>
    /// Above this dimension a pair costs as much to check as a sparse map to evaluate, so one evaluation in so many is paired.
    /// </summary>
    private const int LargestFullyPaired = 5000, PairingPeriod = 8;

    /// <summary>How many evaluations back the points lie that each new one is paired with.</summary>
    private static readonly int[] Lags = [1, 2, 3, 7], LagsOfLargePoints = [1];

    private readonly ConvexSet _set;
    private readonly Stretch? _stretch;

    // Near the origin f still rounds at the size of its constants, as in z + (x − z). They are taken to be as large as the domain,
    // but in a vast or open one only as large as is likely, or as the first point.
    private double _magnitude;
    private double _noiseMargin;
    private bool _hasSeenAny;

    /// <param name="set">The domain.</param>
    /// <param name="norm">The promised norm, or null if the task makes no such promise.</param>
    public ViolationWatch(ConvexSet set, Norm? norm)
    {
        _set = set;
        _stretch = norm is null ? null : new Stretch(norm, set.Dimension);
        _magnitude = Math.Min(set.Reach(), LargestLikelyConstant);
    }

    public ContractionViolation? Contraction { get; private set; }

    public FeasibilityViolation? Feasibility { get; private set; }

    public bool HasAny => Contraction is not null || Feasibility is not null;

    private bool WantsPair => Contraction is null && _stretch is { CanRefute: true };

    /// <summary>Checks the newest evaluation in the history.</summary>
    public void CheckLatest(EvaluationHistory history)
    {
        if (!_hasSeenAny)
        {
            _hasSeenAny = true;
            _magnitude = Math.Max(_magnitude, Math.Min(_set.Reach(), Vectors.Largest(history.Point(history.Count - 1))));
        }

        Check(history, history.Count - 1);
    }

    /// <summary>Withdraws each violation that noise of this standard deviation explains, and looks for one that it does not.</summary>
    public void AllowForNoise(double deviation, EvaluationHistory history)
    {
        var (pair, escape) = (Contraction, Feasibility);
        _noiseMargin = NoiseDeviations * deviation;
        _stretch?.NoiseMargin = _noiseMargin;
        Contraction = null;
        Feasibility = escape is not null && Escapes([.. escape.X], [.. escape.Fx]) ? escape : null;
        if (pair is not null)
        {
            Check([.. pair.X], [.. pair.Fx], [.. pair.Y], [.. pair.Fy]);
        }

        foreach (var number in Enumerable.Range(history.Oldest, history.Count - history.Oldest).Where(history.IsFinite))
        {
            Check(history, number);
        }
    }

    /// <summary>
    /// Checks all pairs in a support. After an exhausted search with every image in the domain, one of them is a violation.
    /// </summary>
    public void CheckSupport(Distribution distribution, CancellationToken cancellation)
    {
        if (!WantsPair || distribution.Support.Count < 2)
        {
            return;
        }

        var support = distribution.Support.Select(atom => (Point: atom.Point.ToArray(), Image: atom.Image.ToArray())).ToList();
        for (var i = 1; i < support.Count && WantsPair && !cancellation.IsCancellationRequested; i++)
        {
            for (var j = 0; j < i && WantsPair; j++)
            {
                Check(support[j].Point, support[j].Image, support[i].Point, support[i].Image);
            }
        }
    }

    /// <summary>For a search that has ended with nothing to show: stops allowing for rounding at the size of a vast domain.</summary>
    public void AssumeModestConstants() => _magnitude = Math.Min(_magnitude, LargestLikelyConstant);

    private void Check(EvaluationHistory history, int number)
    {
        if (Feasibility is null && Escapes(history.Point(number), history.Image(number)))
        {
            Feasibility = new(history.Point(number).ToArray(), history.Image(number).ToArray());
        }

        var fewLags = number % PairingPeriod == 1 ? LagsOfLargePoints : [];
        foreach (var lag in _set.Dimension <= LargestFullyPaired ? Lags : fewLags)
        {
            if (WantsPair && number - lag >= history.Oldest && history.IsFinite(number - lag))
            {
                Check(history.Point(number - lag), history.Image(number - lag), history.Point(number), history.Image(number));
            }
        }
    }

    private bool Escapes(ReadOnlySpan<double> point, ReadOnlySpan<double> image)
    {
        var escapes = _set.Escapes(point, image);
        if (!escapes || _noiseMargin == 0)
        {
            return escapes;
        }

        var outside = image.ToArray();
        _set.Project(outside);
        TensorPrimitives.Subtract(image, outside, outside);
        return Vectors.Largest(outside) > _noiseMargin;
    }

    private void Check(ReadOnlySpan<double> x, ReadOnlySpan<double> fx, ReadOnlySpan<double> y, ReadOnlySpan<double> fy)
    {
        if (_stretch!.Refutes(x, fx, y, fy, _magnitude) is { } ratio)
        {
            Contraction = new(x.ToArray(), y.ToArray(), fx.ToArray(), fy.ToArray(), ratio);
        }
    }
}

using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Certificates;

/// <summary>Looks for broken promises among the evaluations, at a bounded cost for each, and keeps the first of each kind.</summary>
internal sealed class ViolationWatch
{
    /// <summary>A domain larger than this may be only a loose bound, which says nothing of the size of f's constants.</summary>
    private const double LargestLikelyConstant = 1e6;

    /// <summary>How many evaluations back the points lie that each new one is paired with.</summary>
    private static readonly int[] Lags = [1, 2, 3, 7];

    private readonly ConvexSet _set;
    private readonly Stretch? _stretch;

    // Near the origin f still rounds at the size of its constants, as in z + (x − z). They are taken to be as large as the domain.
    private double _magnitude;

    /// <param name="set">The domain.</param>
    /// <param name="norm">The promised norm, or null if the task makes no such promise.</param>
    public ViolationWatch(ConvexSet set, Norm? norm)
    {
        _set = set;
        _stretch = norm is null ? null : new Stretch(norm, set.Dimension);
        _magnitude = set.Reach();
    }

    public ContractionViolation? Contraction { get; private set; }

    public FeasibilityViolation? Feasibility { get; private set; }

    public bool HasAny => Contraction is not null || Feasibility is not null;

    private bool WantsPair => Contraction is null && _stretch is { CanRefute: true };

    /// <summary>Checks the newest evaluation in the history.</summary>
    public void CheckLatest(EvaluationHistory history)
    {
        var latest = history.Count - 1;
        if (Feasibility is null && _set.Escapes(history.Point(latest), history.Image(latest)))
        {
            Feasibility = new(history.Point(latest).ToArray(), history.Image(latest).ToArray());
        }

        foreach (var lag in Lags)
        {
            if (WantsPair && latest - lag >= history.Oldest && history.IsFinite(latest - lag))
            {
                Check(history.Point(latest - lag), history.Image(latest - lag), history.Point(latest), history.Image(latest));
            }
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

    private void Check(ReadOnlySpan<double> x, ReadOnlySpan<double> fx, ReadOnlySpan<double> y, ReadOnlySpan<double> fy)
    {
        if (_stretch!.Refutes(x, fx, y, fy, _magnitude) is { } ratio)
        {
            Contraction = new(x.ToArray(), y.ToArray(), fx.ToArray(), fy.ToArray(), ratio);
        }
    }
}

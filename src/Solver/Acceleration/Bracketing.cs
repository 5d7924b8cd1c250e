using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Acceleration;

/// <summary>
/// One variable. A map of an interval into itself has a fixed point on the side that f points to, so every evaluation narrows a
/// bracket. Inside it, the next point is the root of whichever curve predicted the last one better, or else the middle.
/// </summary>
internal sealed class Bracketing(ScaledSpace space, ConvexSet set)
{
    private const int MostWaited = 12;

    private readonly Interpolant _rational = new(isRational: true), _polynomial = new(isRational: false);

    // The latest points with their residuals, newest first.
    private readonly (double X, double Y)[] _points = new (double, double)[Interpolant.MostPoints];
    private readonly double[] _next = new double[1];
    private double _low, _high;
    private int _count;
    private bool _prefersPolynomial;

    public IEnumerable<PointSource> Run(Sample start)
    {
        // The ends start an ulp outside the domain, since its own ends are still to be tried.
        space.Scale(set.Lower, _next);
        _low = Math.BitDecrement(_next[0]);
        space.Scale(set.Upper, _next);
        (_high, _count, _prefersPolynomial) = (Math.BitIncrement(_next[0]), 0, true);
        Learn(start);
        var (progress, guesses) = (new Progress(start.Size), 0);
        while (progress.Waited < MostWaited)
        {
            var (x, residual) = _points[0];
            var end = residual > 0 ? _low : _high;
            var mustBisect = progress.Waited > 2 && progress.Waited % 3 == 2;
            var root = _count == 1 ? x - residual : mustBisect ? double.NaN : Root(end);
            var isInside = root > _low && root < _high;

            // An answer on the boundary is never reached by halving.
            guesses = isInside ? 0 : guesses + 1;
            _next[0] = isInside ? root : (guesses == 2 || _count == 1) && IsUntried(end) ? end : (_low / 2) + (_high / 2);
            space.Aim(_next);
            if (_next[0] <= _low || _next[0] >= _high)
            {
                yield break;
            }

            yield return _count == 1 ? PointSource.Iteration : PointSource.Anderson;
            progress.Note(space.Latest.Size);
            Learn(space.Latest);
        }
    }

    private bool IsUntried(double end)
    {
        _next[0] = end;
        space.Aim(_next);
        return _next[0] != end;
    }

    private double Root(double end)
    {
        var root = (_prefersPolynomial ? _polynomial : _rational).RootTowards(end);
        return double.IsNaN(root) ? (_prefersPolynomial ? _rational : _polynomial).RootTowards(end) : root;
    }

    private void Learn(Sample sample)
    {
        var (x, residual) = (sample.Point[0], sample.Residual[0]);

        // Where f is not finite, the search stays on its own side of that point.
        (_low, _high) = (sample.IsFinite ? residual > 0 : x > _points[0].X) ? (_low, x) : (x, _high);
        if (!sample.IsFinite)
        {
            return;
        }

        if (_count > 2)
        {
            _prefersPolynomial = !(Math.Abs(_rational.At(x) - residual) <= Math.Abs(_polynomial.At(x) - residual));
        }

        Array.Copy(_points, 0, _points, 1, _points.Length - 1);
        (_points[0], _count) = ((x, residual), Math.Min(_count + 1, _points.Length));
        _rational.Fit(_points.AsSpan(0, _count));
        _polynomial.Fit(_points.AsSpan(0, _count));
    }
}

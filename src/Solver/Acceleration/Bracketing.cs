using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// One variable. The iteration heads for the first root of the residual on the side that f points to, so this walks that way, no
/// further at a time than interpolation has proved reliable. Once the sign has changed, every evaluation narrows a bracket, as in
/// Brent's method: the next point is the root of whichever curve predicted the last one better, or else the middle.
/// </summary>
internal sealed class Bracketing(SearchSpace space)
{
    /// <summary>
    /// Evaluations without the residual halving. On the walk it may rise for long, as it does away from a repelling point.
    /// </summary>
    private const int WalkingPatience = 40, BracketPatience = 12;

    /// <summary>Inside a bracket, every third evaluation without progress is a bisection.</summary>
    private const int BisectionPeriod = 3;

    /// <summary>Errors of prediction, as shares of the residual: the one to aim for, and one that could hide a pair of roots.</summary>
    private const double GoodMiss = 0.2, BadMiss = 1;

    /// <summary>What a step of the walk is multiplied by for the next: at the miss that is aimed for, at least, and at most.</summary>
    private const double UsualGain = 2, LeastGain = 0.3, MostGain = 1e3;

    /// <summary>How many plain iterations the first extrapolation may stand for.</summary>
    private const double FirstStride = 3;

    private readonly Interpolant _rational = new(isRational: true), _polynomial = new(isRational: false);

    // The latest points with their residuals, newest first.
    private readonly (double X, double Y)[] _points = new (double, double)[Interpolant.MostPoints];
    private double _low, _high, _reach, _miss;
    private int _count;
    private bool _prefersPolynomial, _isBracketed;

    /// <summary>The end of the interval that f points to.</summary>
    private double Ahead => _points[0].Y > 0 ? _low : _high;

    private Interpolant Preferred => _prefersPolynomial ? _polynomial : _rational;

    /// <param name="start">Where to walk from.</param>
    /// <param name="factor">The promised factor. Below 1 it says how far off the one fixed point can be.</param>
    public IEnumerable<PointSource> Run(Sample start, double factor)
    {
        _low = space.Set.Lower[0];
        _high = space.Set.Upper[0];
        _count = 0;
        _miss = 1;
        _prefersPolynomial = true;
        _isBracketed = false;
        _reach = start.Size * (factor < 1 ? 2 / (1 - factor) : FirstStride);
        Add(start.Point[0], start.Residual[0]);
        var progress = new Progress(start.Size);
        while (progress.Waited < (_isBracketed ? BracketPatience : WalkingPatience))
        {
            var (x, residual) = _points[0];
            var next = _isBracketed ? Narrow(progress.Waited) : Walk();
            var isNew = _isBracketed ? next > _low && next < _high : next != x;
            var runsAway = !double.IsFinite(next) || (!_isBracketed && Math.Abs(next - x) > Rounding.LongestStride * Math.Abs(residual));
            if (!isNew || runsAway)
            {
                yield break;
            }

            space.Target[0] = next;
            yield return _count == 1 ? PointSource.Iteration : PointSource.Anderson;
            var wasBracketed = _isBracketed;
            Learn(space.Latest);
            progress.Note(space.Latest.Size);
            progress = _isBracketed == wasBracketed ? progress : new Progress(space.Latest.Size);
        }
    }

    private double Walk()
    {
        var (x, residual) = _points[0];
        var image = Math.Clamp(x - residual, _low, _high);

        // A bound is often a fixed point too.
        var wall = double.IsFinite(Ahead) ? double.Lerp(Ahead, image, Walls.Share(_miss)) : Ahead;
        if (_count == 1)
        {
            return Math.Clamp(image, x - _reach, x + _reach);
        }

        var furthest = Math.Clamp(wall, x - _reach, x + _reach);
        return Root(furthest) is var root && double.IsNaN(root) ? furthest : root;
    }

    private double Narrow(int waited)
    {
        var mustBisect = waited > BisectionPeriod && waited % BisectionPeriod == BisectionPeriod - 1;
        var root = mustBisect ? double.NaN : Root(Ahead);
        return root > _low && root < _high ? root : (_low / 2) + (_high / 2);
    }

    private double Root(double end)
    {
        var root = Preferred.RootTowards(end);
        return double.IsNaN(root) ? (_prefersPolynomial ? _rational : _polynomial).RootTowards(end) : root;
    }

    private void Learn(Sample sample)
    {
        var (x, residual) = (sample.Point[0], sample.Residual[0]);
        var length = Math.Abs(x - _points[0].X);
        if (!sample.IsFinite)
        {
            // The search stays on its own side of such a point.
            (_low, _high) = x > _points[0].X ? (_low, x) : (x, _high);
            _reach = length / 2;
            return;
        }

        _isBracketed |= residual > 0 != _points[0].Y > 0;
        if (!_isBracketed && _count > 1)
        {
            _miss = Math.Abs(Preferred.At(x) - residual) / Math.Max(Math.Abs(_points[0].Y), Math.Abs(Preferred.At(x)));
            var gain = Math.Clamp(UsualGain * Math.Sqrt(GoodMiss / _miss), LeastGain, MostGain);
            _reach = _miss < GoodMiss ? Math.Max(_reach, gain * length) : gain * length;
            if (_miss > BadMiss && length > Math.Abs(_points[0].Y))
            {
                _reach = LeastGain * length;
                return;
            }
        }

        Add(x, residual);
    }

    private void Add(double x, double residual)
    {
        (_low, _high) = residual > 0 ? (_low, x) : (x, _high);
        if (_count > 2)
        {
            _prefersPolynomial = !(Math.Abs(_rational.At(x) - residual) <= Math.Abs(_polynomial.At(x) - residual));
        }

        Array.Copy(_points, 0, _points, 1, _points.Length - 1);
        _points[0] = (x, residual);
        _count = Math.Min(_count + 1, _points.Length);
        _rational.Fit(_points.AsSpan(0, _count));
        _polynomial.Fit(_points.AsSpan(0, _count));
    }
}

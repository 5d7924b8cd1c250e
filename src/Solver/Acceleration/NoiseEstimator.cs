using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Asks whether noise in f is what keeps a residual from falling, by Moré and Wild's ECnoise. Along a short line the high differences
/// of a smooth function vanish, and those of noise keep a level that gives its standard deviation. Two tests are added, since a
/// wrong verdict ends a solve. The line must be rough all along, which a jump or two cannot make it. And the roughness must
/// survive bisection, which that of kinks does not.
/// </summary>
internal sealed class NoiseEstimator(SearchSpace space)
{
    /// <summary>Enough for seven differences.</summary>
    private const int Points = 10;

    /// <summary>The order of the differences, and Σ C(3, k)², by which they multiply the variance of independent noise.</summary>
    private const int Order = 3, VarianceGain = 20;

    /// <summary>
    /// The spacing, in residuals, and its limits as shares of the point's size. It must be several steps of single precision, and
    /// short enough for a smooth map to look like a parabola.
    /// </summary>
    private const double SpacingInResiduals = 3, LeastSpacing = 1e-6, MostSpacing = 1e-3;

    /// <summary>Noise explains a residual of up to this many times its own length.</summary>
    private const double Explained = 30;

    /// <summary>The calmest place on the line must keep this share of the deviation, as it nearly always does under noise.</summary>
    private const double LeastEvenness = 0.01;

    /// <summary>From the least spacing: enough to shrink the trace of a kink, or of a fast oscillation, a thousandfold.</summary>
    private const int Bisections = 10;

    /// <summary>The share of the deviation by which the middle of one of the last few intervals must still miss its chord.</summary>
    private const double Surviving = 0.2;

    private const int Chances = 3;

    /// <summary>The differences are read in no more than this many coordinates, evenly spread.</summary>
    private const int MostCoordinates = 10_000;

    private readonly List<double[]> _residuals = [];
    private int _bisections;
    private double[] _origin = [], _direction = [];

    /// <summary>The standard deviation of one coordinate of f, once a run has found noise.</summary>
    public double? Deviation { get; private set; }

    /// <summary>It costs two evaluations where f is smooth, and about twenty where it is noisy.</summary>
    public IEnumerable<PointSource> Run(Sample at, double scale)
    {
        var least = at.Size / Explained / Math.Sqrt(space.Dimension);
        var rounding = Rounding.Allowance(space.Dimension, Math.Max(at.Magnitude, scale));
        if (Vectors.Largest(at.Residual) <= rounding || !TryChooseLine(at, scale))
        {
            yield break;
        }

        _residuals.Clear();
        _residuals.Add([.. at.Residual]);
        while (_residuals.Count < Points)
        {
            space.Aim(_origin, _residuals.Count, _direction);
            yield return PointSource.Jacobian;
            _residuals.Add([.. space.Latest.Residual]);
            if (!space.Latest.IsFinite || (_residuals.Count == 3 && Level(order: 2) < least))
            {
                yield break;
            }
        }

        var deviation = Level(Order) / Math.Sqrt(VarianceGain);
        if (deviation > Math.Max(least, rounding) && IsRoughAllAlong(deviation))
        {
            foreach (var source in Bisect(deviation))
            {
                yield return source;
            }
        }
    }

    // An uneven direction that leads into the domain. False if the domain leaves no room for a straight line.
    private bool TryChooseLine(Sample at, double scale)
    {
        var size = Vectors.Largest(at.Point) is var largest && largest > LeastSpacing * scale ? largest : scale;
        var length = Points * Math.Clamp(SpacingInResiduals * at.Size, LeastSpacing * size, MostSpacing * size);
        _bisections = Bisections + (int)Math.Log2(length / (Points * LeastSpacing * size));
        var scatter = new Scatter();
        _origin = [.. at.Point];
        _direction = [.. _origin.Select((x, i) => (x + length <= space.Set.Upper[i] ? 1 : -1) * (0.5 + (0.5 * scatter.Next())))];
        space.Aim(_origin, length, _direction);
        TensorPrimitives.Subtract<double>(space.Target, _origin, _direction);
        TensorPrimitives.Divide<double>(_direction, Points, _direction);
        return Vectors.Largest(_direction) > 0;
    }

    // One jump touches three of a coordinate's seven differences, and two touch six. The steps of a low precision may leave one at 0.
    private bool IsRoughAllAlong(double deviation)
    {
        var excused = deviation < Vectors.Largest(_direction) ? 1 : 0;
        var calmest = Level(i => Differences(i, Order).Select(Math.Abs).Order().ElementAt(excused));
        return calmest > LeastEvenness * deviation;
    }

    // The root mean square of the differences of an order.
    private double Level(int order) => Level(i => Vectors.Length(Differences(i, order))) / Math.Sqrt(_residuals.Count - order);

    private double Level(Func<int, double> ofCoordinate)
    {
        var count = Math.Min(space.Dimension, MostCoordinates);
        var sampled = Enumerable.Range(0, count).Select(k => ofCoordinate((int)((long)k * space.Dimension / count)));
        return Vectors.Length([.. sampled]) / Math.Sqrt(count);
    }

    private double[] Differences(int coordinate, int order)
    {
        double[] table = [.. _residuals.Select(residual => residual[coordinate])];
        for (var length = table.Length - 1; length >= table.Length - order; length--)
        {
            for (var k = 0; k < length; k++)
            {
                table[k] = table[k + 1] - table[k];
            }
        }

        return table[..^order];
    }

    // Keeps the half that departs more from the slope of the whole line.
    private IEnumerable<PointSource> Bisect(double deviation)
    {
        double[] slope = [.. _residuals[^1].Zip(_residuals[0], (last, first) => (last - first) / (Points - 1))];
        (double Place, double[] Residual) low = (Points / 2, _residuals[Points / 2]), high = (Points - 1, _residuals[^1]);
        List<double> bends = [];
        for (var k = 0; k < _bisections && (k < Chances || IsRough()); k++)
        {
            var place = (low.Place + high.Place) / 2;
            space.Aim(_origin, place, _direction);
            yield return PointSource.Jacobian;
            (double Place, double[] Residual) middle = (place, [.. space.Latest.Residual]);
            bends.Add(TensorPrimitives.Distance<double>(middle.Residual, [.. low.Residual.Zip(high.Residual, (a, b) => (a + b) / 2)]));
            (low, high) = Departure(low, middle) > Departure(middle, high) ? (low, middle) : (middle, high);
        }

        Deviation = IsRough() ? deviation : null;

        bool IsRough() => bends.TakeLast(Chances).Max() > Surviving * deviation;

        double Departure((double Place, double[] Residual) from, (double Place, double[] Residual) to) =>
            Vectors.Length([.. slope.Select((rise, i) => to.Residual[i] - from.Residual[i] - (rise * (to.Place - from.Place)))]);
    }
}

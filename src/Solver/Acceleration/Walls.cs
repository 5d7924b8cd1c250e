using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Acceleration;

/// <summary>
/// The fraction-to-the-boundary rule of interior-point methods, measured from where f itself went. Under a multiplicative update such
/// as EM's, a weight that is projected to 0 is dead for good. So zero is a wall too, for as long as f keeps a coordinate's sign.
/// </summary>
internal sealed class Walls
{
    /// <summary>
    /// The share of the image's distance from a wall that a step leaves: usually, and at least once the model is accurate.
    /// </summary>
    private const double UsualShare = 0.3, LeastShare = 1e-3;

    /// <summary>The least distance from a wall that a metric resolves, as a share of the point's size.</summary>
    private const double Touching = 1e-30;

    private readonly ConvexSet _set;
    private readonly sbyte[] _signs;

    public Walls(ConvexSet set, Sample start)
    {
        _set = set;
        _signs = [.. start.Point.Select(x => (sbyte)Math.Sign(x))];
        Note(start);
    }

    /// <summary>The share of the way to a wall that a step leaves, after a prediction with this relative error.</summary>
    public static double Share(double miss) => miss < UsualShare ? Math.Max(miss, LeastShare) : UsualShare;

    /// <summary>Takes down the wall at zero wherever f has crossed it.</summary>
    public void Note(Sample sample)
    {
        for (var i = 0; i < _signs.Length; i++)
        {
            _signs[i] = _signs[i] * sample.Image(i) < 0 ? (sbyte)0 : _signs[i];
        }
    }

    /// <param name="from">Where the step began.</param>
    /// <param name="miss">The relative error of the model's last prediction.</param>
    /// <param name="point">Where it ends.</param>
    public void KeepOff(Sample from, double miss, Span<double> point)
    {
        var share = Share(miss);
        var isMoved = false;
        for (var i = 0; i < point.Length; i++)
        {
            var low = Limit(_signs[i] > 0 ? Math.Max(0, _set.Lower[i]) : _set.Lower[i], from.Image(i));
            var high = Limit(_signs[i] < 0 ? Math.Min(0, _set.Upper[i]) : _set.Upper[i], from.Image(i));
            isMoved |= point[i] < low || point[i] > high;
            point[i] = Math.Min(Math.Max(point[i], low), high);
        }

        if (isMoved && !_set.IsBox)
        {
            ProjectInProportion(point, Touching * from.Magnitude);
        }

        double Limit(double wall, double image) => double.IsFinite(wall) ? wall + (share * (image - wall)) : wall;
    }

    // A plain projection onto a simplex takes the same from every weight, and so zeroes the small ones. This one rescales them.
    private void ProjectInProportion(Span<double> point, double leastRoom)
    {
        var weights = new double[point.Length];
        for (var i = 0; i < point.Length; i++)
        {
            var room = Math.Min(point[i] - _set.Lower[i], _set.Upper[i] - point[i]);
            weights[i] = 1 / Math.Sqrt(Math.Max(room, Math.Max(leastRoom, double.Epsilon)));
        }

        _set.Project(point, new Metric(weights));
    }
}

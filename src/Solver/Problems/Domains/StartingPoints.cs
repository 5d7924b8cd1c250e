using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>Where a search starts, where it tries if f is not finite there, and where it starts again. The same on every run.</summary>
internal sealed class StartingPoints
{
    /// <summary>How far the default start is from the centre, as a share of the domain's half-width or of 1, whichever is less.</summary>
    private const double Offset = 0.02;

    /// <summary>The share of the way to the centre that takes a start off the boundary.</summary>
    private const double Inwards = 0.01;

    /// <summary>The largest new start in an open domain, in sizes of the first.</summary>
    private const double LargestRestart = 8;

    private readonly ConvexSet _set;
    private readonly Scatter _scatter = new();

    public StartingPoints(ConvexSet set, IReadOnlyList<double>? start)
    {
        _set = set;
        First = start?.ToArray() ?? OffCentre(set);
        set.Project(First);
        Scale = Math.Max(set.Reach() is > 0 and < 1 and var reach ? reach : 1, Vectors.Largest(First));
    }

    /// <summary>The user's start, or the default one.</summary>
    public double[] First { get; }

    /// <summary>The size of the start, or 1 if that is more and the domain is so large.</summary>
    public double Scale { get; }

    // The domain near the start: all of it, unless it has a side that is open or very far away.
    private ConvexSet Surroundings => field ??= SearchBox.Around(_set, First, Scale).Set;

    /// <summary>The start, and then other points for as long as f has not been finite.</summary>
    public void Attempt(int number, Span<double> point)
    {
        // The usual causes of a NaN are a start on the boundary, and the logarithm or root of a coordinate with the wrong sign.
        switch (number)
        {
            case 0:
                First.CopyTo(point);
                return;
            case 1:
                TensorPrimitives.Lerp<double>(First, Surroundings.Centre, Inwards, point);
                break;
            case 2 or 3:
                TensorPrimitives.Lerp<double>(Surroundings.Centre, number == 2 ? Surroundings.Upper : Surroundings.Lower, 0.5, point);
                break;
            default:
                Surroundings.Sample(_scatter, point);
                break;
        }

        _set.Project(point);
    }

    /// <summary>A new start for a search that has failed from the earlier ones.</summary>
    public void Restart(int number, Span<double> point)
    {
        var isWhole = ReferenceEquals(Surroundings, _set);
        if (isWhole && number is 1 or 3)
        {
            // Iteration from the least or the greatest point solves a continuous map that preserves order.
            (number == 1 ? _set.Lower : _set.Upper).CopyTo(point);
        }
        else if (isWhole)
        {
            _set.Sample(_scatter, point);
        }
        else
        {
            AboutOrigin(number, point);
        }

        _set.Project(point);
    }

    // A start that fails is often too large, and the answer of the order of 1. So the first new one is of that size and leans the way
    // of the old one, and later sizes range from 1 to past the old one's.
    private void AboutOrigin(int number, Span<double> point)
    {
        var size = number == 0 ? 1 : Math.Pow(LargestRestart * Scale, _scatter.Next());
        var lean = number == 0 ? 0.5 : 0;
        for (var i = 0; i < point.Length; i++)
        {
            var x = size * double.Lerp((2 * _scatter.Next()) - 1, First[i] / Scale, lean);
            x = x < _set.Lower[i] ? _set.Lower[i] + (size * _scatter.Next()) : x;
            point[i] = x > _set.Upper[i] ? _set.Upper[i] - (size * _scatter.Next()) : x;
        }
    }

    // The centre is often a trivial or symmetric fixed point, and a map keeps whatever symmetry its start has.
    private static double[] OffCentre(ConvexSet set)
    {
        var scatter = new Scatter();
        double[] point = [.. set.Centre];
        for (var i = 0; i < point.Length; i++)
        {
            var room = Math.Min(1, Math.Min(point[i] - set.Lower[i], set.Upper[i] - point[i]));
            point[i] += Offset * room * (0.25 + (0.75 * scatter.Next()));
        }

        return point;
    }
}

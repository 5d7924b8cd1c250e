namespace LpService.Solver.Problems.Domains;

/// <summary>
/// The bounded part of a domain in which a search looks. It has a side of its own in place of each side of a box that is
/// open, or so far away that it is surely a guess. f may leave it, and it grows when the search presses on it.
/// </summary>
internal sealed class SearchBox
{
    /// <summary>A side further away than this many times the size of the points is treated as open.</summary>
    private const double Remote = 1e3;

    /// <summary>The first radius, in sizes of the points. Each doubling costs the cuts about d evaluations.</summary>
    private const double FirstRadius = 4;

    /// <summary>Each growth begins a new search, so few large ones are cheaper than many small.</summary>
    private const double Growth = 16;

    /// <summary>A point presses on a side within this share of the radius.</summary>
    private const double Margin = 0.05;

    /// <summary>No side is put beyond this, so that the width is finite.</summary>
    private const double Largest = double.MaxValue / 2;

    /// <summary>Presses in a row that show more than chance. Successive cuts are the more alike, the more coordinates there are.</summary>
    private const double FewestPresses = 6, PressesPerCoordinate = 0.5;

    private readonly ConvexSet _domain;
    private readonly int[] _presses;

    private SearchBox(ConvexSet domain, double[] lower, double[] upper, double radius)
    {
        _domain = domain;
        Radius = radius;
        IsWhole = lower.AsSpan().SequenceEqual(domain.Lower) && upper.AsSpan().SequenceEqual(domain.Upper);
        Set = IsWhole ? domain : new BoxSet(lower, upper);
        _presses = new int[IsWhole ? 0 : lower.Length];
    }

    public ConvexSet Set { get; }

    /// <summary>Whether it is the domain itself.</summary>
    public bool IsWhole { get; }

    /// <summary>How far its own sides are from the point that it was built round.</summary>
    public double Radius { get; }

    /// <param name="domain">The domain.</param>
    /// <param name="centre">A point of it.</param>
    /// <param name="size">How large the points met so far are.</param>
    public static SearchBox Around(ConvexSet domain, ReadOnlySpan<double> centre, double size)
    {
        var radius = FirstRadius * size;
        var remote = Math.Min(Remote * size, double.MaxValue);
        double[] lower = [.. domain.Lower], upper = [.. domain.Upper];
        for (var i = 0; domain.IsBox && i < lower.Length; i++)
        {
            lower[i] = centre[i] - lower[i] > remote ? Math.Max(centre[i] - radius, -Largest) : lower[i];
            upper[i] = upper[i] - centre[i] > remote ? Math.Min(centre[i] + radius, Largest) : upper[i];
        }

        return new(domain, lower, upper, radius);
    }

    /// <summary>A larger box, round a point of this one.</summary>
    public SearchBox Grown(double[] centre)
    {
        var radius = Growth * Radius;
        double[] lower = [.. centre.Select((x, i) => Math.Clamp(Math.Max(x - radius, -Largest), _domain.Lower[i], Set.Lower[i]))];
        double[] upper = [.. centre.Select((x, i) => Math.Clamp(Math.Min(x + radius, Largest), Set.Upper[i], _domain.Upper[i]))];
        return new(_domain, lower, upper, radius);
    }

    /// <summary>
    /// Takes the search's next evaluation, and says whether it has long been at one side that the domain does not have, with f
    /// leading towards that side. A search also drifts to a side along a ray of fixed points, but there f leads either way.
    /// </summary>
    public bool IsPressedBy(double[] point, double[] image)
    {
        var isPressed = false;
        for (var i = 0; i < _presses.Length; i++)
        {
            var pressesDown = image[i] < point[i] && IsBelow(i, point[i] - (Margin * Radius));
            var pressesUp = image[i] > point[i] && IsAbove(i, point[i] + (Margin * Radius));
            _presses[i] = pressesDown || pressesUp ? _presses[i] + 1 : 0;
            isPressed |= _presses[i] > FewestPresses + (PressesPerCoordinate * point.Length);
        }

        return isPressed;
    }

    /// <summary>Whether the image is beyond a side that the domain does not have.</summary>
    public bool IsLeftFor(double[] image) => Enumerable.Range(0, image.Length).Any(i => IsBelow(i, image[i]) || IsAbove(i, image[i]));

    private bool IsBelow(int i, double x) => x < Set.Lower[i] && Set.Lower[i] > _domain.Lower[i];

    private bool IsAbove(int i, double x) => x > Set.Upper[i] && Set.Upper[i] < _domain.Upper[i];
}

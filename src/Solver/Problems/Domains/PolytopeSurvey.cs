using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>
/// Learns a polytope's geometry by linear programs: one for a point in it, two a coordinate for its bounding box, and one for
/// each row that no vertex met so far has left, to see whether any does.
/// </summary>
internal sealed class PolytopeSurvey
{
    private readonly IReadOnlyList<Halfspace> _rows;
    private readonly int _dimension;
    private readonly WorkBudget _budget;
    private readonly VertexWalk _walk;
    private readonly List<double[]> _vertices = [];

    /// <param name="rows">The polytope.</param>
    /// <param name="inside">A point in it.</param>
    /// <param name="budget">How much work it may take.</param>
    /// <exception cref="InvalidProblemException">The polytope is unbounded, or the budget is spent.</exception>
    public PolytopeSurvey(IReadOnlyList<Halfspace> rows, double[] inside, WorkBudget budget)
    {
        (_rows, _dimension, _budget, _walk) = (rows, inside.Length, budget, new(rows, inside, budget));
        Lower = [.. Enumerable.Repeat(double.NegativeInfinity, _dimension)];
        Upper = [.. Enumerable.Repeat(double.PositiveInfinity, _dimension)];
        ReadWrittenBounds();
        MeasureBox();
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The mean of the vertices met. After <see cref="FindEqualities"/> it is strictly inside all other rows.</summary>
    public double[] Mean() =>
        [.. Lower.Select((low, i) => Math.Clamp(_vertices.Sum(vertex => vertex[i] / _vertices.Count), low, Upper[i]))];

    /// <summary>A point in the polytope. Rows that the origin breaks are eased by a multiple of t, and t is brought from 1 to 0.</summary>
    /// <param name="rows">The polytope.</param>
    /// <param name="numbers">Each row's number in the request.</param>
    /// <param name="budget">How much work it may take.</param>
    /// <exception cref="InvalidProblemException">The polytope is empty, or the budget is spent.</exception>
    public static double[] FindPoint(IReadOnlyList<Halfspace> rows, IReadOnlyList<int> numbers, WorkBudget budget)
    {
        var dimension = rows[0].Normal.Length;
        var (easing, random) = (Geometry.Axis(dimension + 1, dimension), new Random(1));
        Halfspace[] eased =
        [
            .. rows.Select(row => new Halfspace([.. row.Normal, Math.Min(0, row.Offset) * (1 + random.NextDouble())], row.Offset)),
            new(Geometry.Axis(dimension + 1, dimension, -1), 0),
        ];
        var walk = new VertexWalk(eased, easing, budget);
        if (!walk.Minimise(easing))
        {
            throw budget.IsSpent ? TooLarge(rows.Count, dimension) : Unresolved();
        }

        if (walk.Point[dimension] > 2 * walk.Uncertainty(easing) && !walk.BindingRows().Contains(rows.Count))
        {
            var conflict = Geometry.Describe([.. walk.BindingRows().Select(row => (double)numbers[row]).Order()]);
            throw new InvalidProblemException(
                "domain.b",
                $"The polytope is empty: no x meets rows {conflict} of a·x ≤ b together (counting from 0). Check their signs and bounds.");
        }

        return walk.Point[..dimension];
    }

    public static InvalidProblemException TooLarge(int rows, int dimension) => new(
        "domain.a",
        $"A polytope with {rows} rows in {dimension} dimensions takes too long to measure. " +
        "Drop redundant rows, or use a box, a ball or a simplex.");

    public static InvalidProblemException Unresolved() => new(
        "domain.a",
        "The polytope's rows are too nearly parallel, or its numbers too far apart, to resolve in doubles. Rescale or recentre it.");

    /// <summary>The rows that hold with equality, up to rounding, on the whole polytope.</summary>
    public List<Halfspace> FindEqualities()
    {
        double[] extent = [.. Lower.Zip(Upper, (low, high) => Math.Max(Math.Abs(low), Math.Abs(high)))];
        List<Halfspace> equalities = [];
        foreach (var row in _rows)
        {
            // Vertices where rows meet at a fine angle are blurred, so only a plain gap spares a row its own program.
            var reach = row.Magnitude(extent);
            if (!_vertices.Exists(vertex => -row.Excess(vertex) > 1e-6 * reach))
            {
                var uncertainty = Visit(row.Normal);
                if (-row.Excess(_walk.Point) <= 2 * (uncertainty + (Rounding.Epsilon * reach)))
                {
                    equalities.Add(row);
                }
            }
        }

        return equalities;
    }

    // Bounds that are written out are kept exactly, so that x ≥ 0 never becomes x ≥ −1e-17.
    private void ReadWrittenBounds()
    {
        foreach (var row in _rows.Where(row => row.IsBound))
        {
            var i = Array.FindIndex(row.Normal, entry => entry != 0);
            var bound = (row.Offset / row.Normal[i]) + 0.0;
            if (row.Normal[i] > 0)
            {
                Upper[i] = Math.Min(Upper[i], bound * row.Normal[i] > row.Offset ? Math.BitDecrement(bound) : bound);
            }
            else
            {
                Lower[i] = Math.Max(Lower[i], bound * row.Normal[i] > row.Offset ? Math.BitIncrement(bound) : bound);
            }
        }
    }

    private void MeasureBox()
    {
        var (least, blur) = (new double[_dimension], new double[_dimension]);
        for (var i = 0; i < _dimension; i++)
        {
            (blur[i], least[i]) = (Visit(Geometry.Axis(_dimension, i)), _walk.Point[i]);
        }

        List<int> pinned = [];
        for (var i = 0; i < _dimension; i++)
        {
            var (error, most) = (Visit(Geometry.Axis(_dimension, i, -1)), _walk.Point[i]);
            if (most - least[i] <= blur[i] + error)
            {
                pinned.Add(i);
                continue;
            }

            (Lower[i], Upper[i]) = (Math.Max(Lower[i], least[i] - blur[i]), Math.Min(Upper[i], most + error));
            if (!(Upper[i] - Lower[i] is >= 0 and <= double.MaxValue))
            {
                throw Unresolved();
            }
        }

        if (pinned.Count > 0)
        {
            // One vertex gives every pinned value, so that their rounding errors agree with the rows.
            var best = _vertices.MinBy(vertex => _rows.Max(row => row.Excess(vertex) / Math.Max(row.Magnitude(vertex), double.Epsilon)))!;
            pinned.ForEach(i => Lower[i] = Upper[i] = Math.Min(Math.Max(best[i], Lower[i]), Upper[i]));
        }
    }

    // Minimises, and returns the uncertainty of the minimum.
    private double Visit(double[] objective)
    {
        if (!_walk.Minimise(objective))
        {
            throw _walk.Ray is { } ray && !_budget.IsSpent ? Unbounded(ray) : TooLarge(_rows.Count, _dimension);
        }

        _vertices.Add([.. _walk.Point]);
        return _walk.Uncertainty(objective);
    }

    private static InvalidProblemException Unbounded(double[] ray)
    {
        var i = TensorPrimitives.IndexOfMaxMagnitude<double>(ray);
        var direction = Geometry.Describe([.. ray.Select(entry => Math.Round(entry / Math.Abs(ray[i]), 14))], "G4");
        return new(
            "domain.a",
            $"The polytope is unbounded: x[{i}] has no {(ray[i] > 0 ? "upper" : "lower")} bound along the direction {direction}. " +
            "Add a row that closes it.");
    }
}

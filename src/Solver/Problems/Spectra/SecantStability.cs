using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Problems.Spectra;

/// <summary>
/// Estimates stability from evaluations already made, with no further call of f. Each one near the answer gives a secant,
/// J·(x − z) ≈ f(x) − f(z), whose error is rounding if it is short and curvature if it is long.
/// </summary>
internal static class SecantStability
{
    private const int MostSearched = 512, MostDirections = 60;

    /// <summary>Beyond this many entries in the basis the estimate would cost as much as the solve.</summary>
    private const int MostEntries = 2_000_000;

    /// <summary>A secant adds a direction only if it gives J along it to within this.</summary>
    private const double LargestError = 0.2;

    /// <summary>The errors of secants are themselves guesses, so an eigenvalue is allowed this many times what they add up to.</summary>
    private const double ErrorsOfMargin = 3;

    /// <summary>Some of the directions are read only if no error is above this share of the rate.</summary>
    private const double LargestErrorOfPart = 0.3;

    /// <summary>Null where the evaluations cannot tell.</summary>
    public static Stability? Estimate(EvaluationHistory history, Evaluation answer, ConvexSet set)
    {
        var dimension = set.Dimension;
        var freedom = set.Freedom();
        var most = Math.Min(Math.Min(freedom, MostDirections), MostEntries / dimension);
        var neighbours = most > 0 ? Neighbours(history, answer) : [];
        if (neighbours.Count == 0)
        {
            return null;
        }

        // The length over which f's slope is taken to change by its own size.
        var reach = Math.Max(Vectors.Length(answer.Point), neighbours[^1].Distance);
        var rounding = 4 * Rounding.Epsilon * reach;
        var basis = new RitzBasis(dimension);
        List<(double[] Coordinates, double Error)> secants = [];
        foreach (var (distance, number) in neighbours.TakeWhile(_ => basis.Count < most))
        {
            var step = Difference(history.Point(number), answer.Point);
            var change = Difference(history.Image(number), answer.Image);
            var error = rounding + (Vectors.Length(Difference(change, step)) * distance / reach);
            var coordinates = basis.Orthogonalise(step);
            var novelty = Vectors.Length(step);
            var inherited = Propagate(secants, coordinates);
            if (error + inherited <= LargestError * Math.Max(novelty, novelty * Vectors.Length(change) / distance))
            {
                Extend(basis, step, change, coordinates);
                secants.Add(([.. coordinates, novelty], error));
            }
        }

        var eigenvalues = basis.Eigenvalues(y => ErrorsOfMargin * Propagate(secants, [.. y]));
        if (Spectrum.Classify(eigenvalues) is not { } stability)
        {
            return null;
        }

        // A search never moves along a line of fixed points, nor breaks a symmetry. So part of the directions can show only repulsion.
        var showsRepulsion = stability.Kind == StabilityKind.Repelling
            && eigenvalues.Max(each => each.Error) <= LargestErrorOfPart * stability.Rate;
        return basis.Count == freedom || showsRepulsion ? stability : null;
    }

    private static List<(double Distance, int Number)> Neighbours(EvaluationHistory history, Evaluation answer)
    {
        List<(double Distance, int Number)> neighbours = [];
        var step = new double[answer.Point.Length];
        for (var k = Math.Max(history.Oldest, history.Count - MostSearched); k < history.Count; k++)
        {
            TensorPrimitives.Subtract(history.Point(k), answer.Point, step);
            if (Vectors.Length(step) is var distance && Scalars.IsPositive(distance) && history.IsFinite(k))
            {
                neighbours.Add((distance, k));
            }
        }

        neighbours.Sort();
        return neighbours;
    }

    // The step is already orthogonal to the basis. Its change loses the same combination of the products.
    private static void Extend(RitzBasis basis, double[] step, double[] change, double[] coordinates)
    {
        for (var k = 0; k < coordinates.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(basis.Products[k], -coordinates[k], change, change);
        }

        var novelty = Vectors.Length(step);
        TensorPrimitives.Divide(step, novelty, step);
        TensorPrimitives.Divide(change, novelty, change);
        basis.Add(step, change);
    }

    // Writes a vector of the span as a combination of the secants, by back substitution, and adds up their errors.
    private static double Propagate(List<(double[] Coordinates, double Error)> secants, double[] coordinates)
    {
        double[] left = [.. coordinates];
        var squares = 0.0;
        for (var k = secants.Count - 1; k >= 0; k--)
        {
            var (column, error) = secants[k];
            var multiple = left[k] / column[k];
            TensorPrimitives.MultiplyAdd<double>(column, -multiple, left.AsSpan(0, k + 1), left);
            squares += multiple * error * multiple * error;
        }

        return Math.Sqrt(squares);
    }

    private static double[] Difference(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var difference = new double[a.Length];
        TensorPrimitives.Subtract(a, b, difference);
        return difference;
    }
}

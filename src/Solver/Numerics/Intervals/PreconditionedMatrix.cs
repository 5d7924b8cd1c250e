using System.Numerics.Tensors;
using LpService.Solver.Numerics.Dense;
using static LpService.Solver.Numerics.Intervals.Directed;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// An interval matrix A with R, a rounded inverse of its midpoint, and a bound C ≥ |I − RA| for every matrix in A. R need not be
/// accurate for anything here to be true. Products are taken in midpoint-radius form, in plain floating point with a bound on its error.
/// </summary>
internal sealed class PreconditionedMatrix
{
    // Sixteen rows of 2,000 numbers fit a second-level cache.
    private const int BlockRows = 16;

    private const int MostWeightIterations = 4;

    /// <summary>The least weight, beside a largest of 1. Weights must be positive.</summary>
    private const double LeastWeight = 1e-30;

    // All are stored transposed, so that the zeros of a sparse A are the weights that a product can skip.
    private readonly double[] _inverse, _inverseSizes, _defect;
    private readonly Effort _effort;
    private PivotedLu? _comparison;

    private PreconditionedMatrix(int order, double[] middle, double[] radius, double[] inverse, Effort effort)
    {
        Order = order;
        _effort = effort;
        _inverse = inverse;
        _inverseSizes = new double[inverse.Length];
        TensorPrimitives.Abs<double>(inverse, _inverseSizes);

        // |I − RA| ≤ |I − fl(R·mid)| + |R|·(rad + γ·|mid|)
        _defect = Product(middle, inverse);
        var spread = Product(radius, _inverseSizes);
        for (int j = 0, k = 0; j < order; j++)
        {
            for (var i = 0; i < order; i++, k++)
            {
                _defect[k] = AboveSum(Math.Abs((i == j ? 1 : 0) - _defect[k]) + spread[k], order + 2) + Underflow;
            }
        }
    }

    public int Order { get; }

    /// <summary>Whether every matrix in A is proved to be invertible.</summary>
    public bool IsRegular => Solve(new Interval[Order]) is not null;

    /// <summary>Null if an entry is unbounded or may be undefined, or if the midpoint is singular.</summary>
    public static PreconditionedMatrix? Of(int order, Action<int, Span<Interval>> writeRow, Effort effort)
    {
        effort.Spend((double)order * order * (4 + (2 * order * Effort.PerMultiplyAdd)));
        var middle = new double[order * order];
        var radius = new double[order * order];
        var inverse = new double[order * order];
        var row = new Interval[order];
        for (var i = 0; i < order; i++)
        {
            writeRow(i, row);
            for (var j = 0; j < order; j++)
            {
                if (!row[j].IsBounded || row[j].IsPartial)
                {
                    return null;
                }

                (middle[(j * order) + i], radius[(j * order) + i]) = ForProduct(row[j], order);
            }

            inverse[(i * order) + i] = 1;
        }

        var factors = new PivotedLu(order);
        factors.Factor(middle, effort.CancellationToken);
        factors.Solve(inverse, order, effort.CancellationToken);
        var matrix = AreFinite(inverse) ? new PreconditionedMatrix(order, middle, radius, inverse, effort) : null;
        return matrix is not null && AreFinite(matrix._defect) ? matrix : null;
    }

    /// <summary>An entry of R.</summary>
    public double Inverse(int row, int column) => _inverse[(column * Order) + row];

    /// <summary>An entry of C.</summary>
    public double Defect(int row, int column) => _defect[(column * Order) + row];

    /// <summary>Holds R·b.</summary>
    public Interval[] Apply(ReadOnlySpan<Interval> b)
    {
        var middle = new double[Order];
        var radius = new double[Order];
        var isZero = true;
        for (var i = 0; i < Order; i++)
        {
            (middle[i], radius[i]) = ForProduct(b[i], Order);
            isZero &= b[i].IsZero;
        }

        var centre = Product(middle, _inverse);
        var spread = Product(radius, _inverseSizes);
        var product = new Interval[Order];
        for (var i = 0; i < Order && !isZero; i++)
        {
            var isFinite = double.IsFinite(centre[i]) && double.IsFinite(spread[i]);
            product[i] = isFinite ? centre[i] + Interval.Within(AboveSum(spread[i], Order) + Underflow) : Interval.Entire;
        }

        return product;
    }

    /// <summary>
    /// A box Y that y ↦ Rb + (I − RA)·y maps into itself as a contraction, for every A and b, or null if none is found. So every A is
    /// invertible and Y holds A⁻¹b. With weights w for which Cw &lt; w, and t for which |Rb| + t·Cw ≤ t·w, it is Rb ± t·Cw.
    /// </summary>
    public Interval[]? Solve(ReadOnlySpan<Interval> b)
    {
        var solution = Apply(b);
        var sizes = Array.ConvertAll(solution, entry => entry.Magnitude);
        if (!AreFinite(sizes) || FindWeights(sizes) is not var (weights, images))
        {
            return null;
        }

        var scale = 0.0;
        for (var i = 0; i < Order; i++)
        {
            scale = Math.Max(scale, DivideUp(sizes[i], AddDown(weights[i], -images[i])));
        }

        for (var i = 0; i < Order; i++)
        {
            solution[i] += Interval.Within(MultiplyUp(scale, images[i]));
        }

        return solution;
    }

    private static bool AreFinite(double[] values) => values.Length == 0 || TensorPrimitives.IsFiniteAll<double>(values);

    // The radius also covers the rounding of the midpoint's part in a sum of so many products.
    private static (double Middle, double Radius) ForProduct(Interval entry, int terms)
    {
        var middle = entry.Middle;
        return entry.IsZero ? (0, 0) : (middle, AddUp(entry.Radius, MultiplyUp(DotError(terms), Math.Abs(middle))));
    }

    // Positive weights w, about proportional to the wanted sizes, with a bound on Cw that is below w.
    private (double[] Weights, double[] Images)? FindWeights(double[] sizes)
    {
        var largest = Vectors.Largest(sizes);
        var wanted = Array.ConvertAll(sizes, size => largest == 0 ? 1 : (size / largest) + LeastWeight);
        double[] weights = [.. wanted];
        for (var iteration = 0; iteration < MostWeightIterations; iteration++)
        {
            var images = Images(weights);
            if (HaveSlack(weights, images, wanted))
            {
                return (weights, images);
            }

            TensorPrimitives.MultiplyAdd<double>(images, 2, wanted, weights);
        }

        wanted.CopyTo(weights, 0);
        (_comparison ??= FactorComparison()).Solve(weights, 1, _effort.CancellationToken);
        var last = Images(weights);
        return HaveSlack(weights, last, wanted) ? (weights, last) : null;
    }

    private static bool HaveSlack(double[] weights, double[] images, double[] wanted)
    {
        for (var i = 0; i < weights.Length; i++)
        {
            if (!(Scalars.IsPositive(weights[i]) && weights[i] - images[i] > wanted[i] / 2))
            {
                return false;
            }
        }

        return true;
    }

    private double[] Images(double[] weights) => Array.ConvertAll(Product(weights, _defect), image => AboveSum(image, Order));

    // I − C, with C a little enlarged so that the slack of its solution is not lost to rounding.
    private PivotedLu FactorComparison()
    {
        const double Enlargement = 1 + 1e-9;
        _effort.Spend((double)Order * Order * (1 + (Order * Effort.PerMultiplyAdd)));
        var matrix = new double[Order * Order];
        for (var k = 0; k < matrix.Length; k++)
        {
            var (i, j) = Math.DivRem(k, Order);
            matrix[k] = (i == j ? 1 : 0) - (Enlargement * Defect(i, j));
        }

        var factors = new PivotedLu(Order);
        factors.Factor(matrix, _effort.CancellationToken);
        return factors;
    }

    // Any number of rows, times a square matrix.
    private double[] Product(double[] left, double[] right)
    {
        var n = Order;
        var product = new double[left.Length];
        for (var first = 0; first < left.Length; first += BlockRows * n)
        {
            var end = Math.Min(left.Length, first + (BlockRows * n));
            _effort.Spend((double)(end - first) * n * Effort.PerMultiplyAdd);
            for (var k = 0; k < n; k += BlockRows)
            {
                for (var row = first; row < end; row += n)
                {
                    var weights = left.AsSpan(row + k, Math.Min(BlockRows, n - k));
                    if (weights.ContainsAnyExcept(0))
                    {
                        DenseProducts.AddCombination(weights, right.AsSpan(k * n), product.AsSpan(row, n));
                    }
                }
            }
        }

        return product;
    }
}

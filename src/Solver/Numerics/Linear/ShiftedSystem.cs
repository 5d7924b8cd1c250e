using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Linear.Factors;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear;

/// <summary>
/// The system M·x = b with M = shift·I + I − J, and the solution so far, which each method improves in turn. It counts their work. Its
/// vectors are padded with zeros to whole machine vectors, and b is scaled to length 1.
/// </summary>
internal sealed class ShiftedSystem : IHalves
{
    /// <summary>What the sums and updates of a short recurrence cost for each product and each unknown.</summary>
    public const double VectorCost = 15;

    /// <summary>A sparse product loads an index with each entry, and its vector out of order.</summary>
    private const double CostPerEntry = 3, CostPerRow = 5;

    /// <summary>From this many unknowns on, a pass over them lasts long enough to share with a second core.</summary>
    private const int FewestShared = 30_000;

    private readonly ISquareMatrix _matrix;
    private readonly CancellationToken _cancellation;
    private readonly double[] _right;
    private readonly (double First, double Second)[] _sums = new (double, double)[2];
    private Func<Range, (double, double)>? _pass;
    private double _scale;

    public ShiftedSystem(ISquareMatrix matrix, int order, CancellationToken cancellation)
    {
        _matrix = matrix;
        _cancellation = cancellation;
        Order = order;
        _right = NewVector();
        Solution = NewVector();
        Residual = NewVector();
    }

    public int Order { get; }

    public double Shift { get; private set; }

    /// <summary>J's entries, if they are at hand. Products use them where that is cheaper.</summary>
    public CsrMatrix? Entries { get; set; }

    public double[] Solution { get; }

    /// <summary>b − M·x.</summary>
    public double[] Residual { get; }

    /// <summary>The length of the residual.</summary>
    public double Error { get; set; }

    /// <summary>The error that is wanted.</summary>
    public double Goal { get; private set; }

    public bool IsSolved => Error <= Goal;

    /// <summary>The cost of everything so far.</summary>
    public double Work { get; set; }

    public double ProductCost => Math.Min(_matrix.ProductCost, CostByEntries);

    /// <summary>The cost of a product with its share of a short recurrence.</summary>
    public double StepCost => ProductCost + (VectorCost * Order);

    private double CostByEntries => Entries is null ? double.PositiveInfinity : (CostPerEntry * Entries.Count) + (CostPerRow * Order);

    /// <summary>One part of a padded vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Part(double[] vector, Range part) => MemoryMarshal.Cast<double, Vector<double>>(vector.AsSpan(part));

    public double[] NewVector() => new double[(Order + Vector<double>.Count - 1) & -Vector<double>.Count];

    public void Pose(double shift, ReadOnlySpan<double> right, double goal)
    {
        Shift = shift;
        Goal = goal;
        _scale = Vectors.Length(right);
        VectorKernel<VectorFunctions.Divide>.Run(right, [_scale > 0 ? _scale : 1], _right.AsSpan(0, Order));
        Restart();
    }

    /// <summary>Goes back to x = 0.</summary>
    public void Restart()
    {
        Array.Clear(Solution);
        _right.CopyTo(Residual, 0);
        Error = _scale == 0 ? 0 : 1;
    }

    /// <summary>Writes x for the right-hand side as it was posed.</summary>
    public void WriteSolution(Span<double> solution)
    {
        solution.Clear();
        DenseProducts.AddScaled(_scale, Solution.AsSpan(0, Order), solution);
    }

    /// <summary>Computes the residual afresh, and lowers the aim to what rounding in it allows.</summary>
    public void Measure()
    {
        const double Roundings = 8;
        Multiply(Solution, Residual, Solution);
        VectorKernel<VectorFunctions.Subtract>.Run(_right, Residual, Residual);
        Error = Math.Sqrt(DenseProducts.Dot(Residual, Residual));
        var floor = Roundings * Rounding.Epsilon * Math.Sqrt(DenseProducts.Dot(Solution, Solution));
        Goal = floor > Goal && floor < 1 ? floor : Goal;
    }

    /// <summary>product = M·v. Returns the product's dot product with another vector, and with itself.</summary>
    public (double Along, double Squares) Multiply(double[] v, double[] product, double[] other)
    {
        _cancellation.ThrowIfCancellationRequested();
        Work += StepCost;
        if (CostByEntries < _matrix.ProductCost)
        {
            return Pass(part =>
            {
                Entries!.Multiply(v, product.AsSpan(part.Start.Value..Math.Min(part.End.Value, Order)), part.Start.Value);
                return FinishProduct(v, product, other, part);
            });
        }

        _matrix.Multiply(v.AsSpan(0, Order), product.AsSpan(0, Order), _cancellation);
        return Pass(part => FinishProduct(v, product, other, part));
    }

    /// <summary>Overwrites v with the factors' solution for it.</summary>
    public void Precondition(IFactors factors, double[] v)
    {
        Work += factors.SolveCost;
        factors.Solve(v.AsSpan(0, Order));
    }

    /// <summary>
    /// Runs a pass over each half of the vectors, on two cores if one is idle, and adds up the two sums that each returns.
    /// </summary>
    public (double First, double Second) Pass(Func<Range, (double, double)> pass)
    {
        _pass = pass;
        SecondCore.Share(this, isLarge: Order >= FewestShared);
        return (_sums[0].First + _sums[1].First, _sums[0].Second + _sums[1].Second);
    }

    void IHalves.Run(int half)
    {
        var middle = (_right.Length / 2) & -Vector<double>.Count;
        _sums[half] = _pass!(half == 0 ? ..middle : middle.._right.Length);
    }

    // The shift is added last, since it may be below the rounding of 1.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double, double) FinishProduct(double[] vector, double[] product, double[] other, Range part)
    {
        Span<Vector<double>> v = Part(vector, part), w = Part(product, part), u = Part(other, part);
        Vector<double> shift = new(Shift), along = default, squares = default;
        for (var i = 0; i < w.Length; i++)
        {
            var entry = w[i] = v[i] - w[i] + (shift * v[i]);
            along += entry * u[i];
            squares += entry * entry;
        }

        return (Vector.Sum(along), Vector.Sum(squares));
    }
}

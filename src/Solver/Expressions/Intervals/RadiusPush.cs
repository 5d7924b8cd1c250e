using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>
/// Pushes radii through a formula: |f(x) − f(x′)| ≤ t·L(r) for any x and x′ in the box with |x − x′| ≤ t·r. It forms no Jacobian, so it
/// misses cancellation. But a max takes the largest radius of its live branches, where a hull of their Jacobians would add them up.
/// </summary>
internal sealed class RadiusPush(BoxRanges ranges) : SlopeInterpreter<double>(ranges)
{
    /// <summary>A shorter node is as quick by rows.</summary>
    private const int ShortestWhole = 64;

    /// <summary>L(r), which may be infinite.</summary>
    public double[] Of(double[] radii) => Run(radii, Ranges.Formula.ImageSlot);

    /// <summary>Sums and products with a constant, where all is bounded. An entry that does not vary has the radius 0 already.</summary>
    protected override double[]? TryWhole(PlannedNode step)
    {
        var isSum = step.Rule == IntervalRules.Add || step.Rule == IntervalRules.Subtract;
        var isProduct = step.Rule == IntervalRules.Multiply || step.Node.Operation is SparseProduct { Columns: 1 };
        if (step.Node.Length < ShortestWhole || !(isSum || isProduct) || !Ranges[step.Slot].IsBounded)
        {
            return null;
        }

        var inputs = Ranges.InputsOf(step);
        if (!Array.TrueForAll(inputs, static input => input.IsBounded))
        {
            return null;
        }

        var radii = new double[step.Node.Length];
        var terms = step.Node.Operation is SparseProduct product ? AddProduct(product.Matrix, Changes[step.Inputs[0]]!, radii) : 2;
        for (var input = 0; input < inputs.Length && step.Rule is not null; input++)
        {
            AddScaled(isSum ? [1] : inputs[1 - input].Magnitudes(), Changes[step.Inputs[input]] ?? [0], radii);
        }

        return RoundUp(radii, terms);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Combine(SlopeRow row)
    {
        var radius = 0.0;
        foreach (var branch in row.Branches)
        {
            radius = Math.Max(radius, Changes[branch.Slot]![branch.Entry]);
        }

        var rounded = 0;
        foreach (var term in row.Terms)
        {
            if (Changes[term.Slot]![term.Entry] is var change and not 0)
            {
                radius += term.Slope.Magnitude * change;
                rounded++;
            }
        }

        return rounded == 0 ? radius : Directed.AboveSum(radius, rounded);
    }

    // Either factor may be one number for all entries.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(double[] sizes, double[] changes, double[] radii)
    {
        for (var i = 0; i < radii.Length; i++)
        {
            radii[i] += sizes[sizes.Length == 1 ? 0 : i] * changes[changes.Length == 1 ? 0 : i];
        }
    }

    // Returns the length of the longest row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int AddProduct(CsrMatrix matrix, double[] changes, double[] radii)
    {
        var (starts, columns, values) = (matrix.RowStarts, matrix.ColumnIndices, matrix.Values);
        var longest = 0;
        for (var i = 0; i < radii.Length; i++)
        {
            var sum = 0.0;
            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                sum += Math.Abs(values[k]) * changes[columns[k]];
            }

            radii[i] += sum;
            longest = Math.Max(longest, starts[i + 1] - starts[i]);
        }

        return longest;
    }

    // Null after 0·∞, which rows handle.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[]? RoundUp(double[] radii, int terms)
    {
        for (var i = 0; i < radii.Length; i++)
        {
            radii[i] = Directed.AboveSum(radii[i], terms);
        }

        return TensorPrimitives.IsNaNAny<double>(radii) ? null : radii;
    }
}

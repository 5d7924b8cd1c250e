using System.Numerics.Tensors;

namespace LpService.Solver.Expressions.Evaluator;

/// <summary>Functions of a whole row, with NumPy's accuracy and its treatment of NaN and infinity.</summary>
internal static class RowFunctions
{
    private const int LongestPlainSum = 256;

    /// <summary>Adds by halves, so that the error grows only with the logarithm of the length.</summary>
    public static double Sum(ReadOnlySpan<double> row) =>
        row.Length <= LongestPlainSum ? TensorPrimitives.Sum(row) : Sum(row[..(row.Length / 2)]) + Sum(row[(row.Length / 2)..]);

    /// <summary>Multiplies in order, since another order could overflow where NumPy's does not.</summary>
    public static double Product(ReadOnlySpan<double> row)
    {
        var product = 1.0;
        foreach (var entry in row)
        {
            product *= entry;
        }

        return product;
    }

    public static double LogSumExp(ReadOnlySpan<double> row)
    {
        var largest = TensorPrimitives.Max(row);
        if (!double.IsFinite(largest))
        {
            return largest;
        }

        // The largest term is exactly 1. Leaving it out of the sum keeps the digits of the small ones.
        var top = row.IndexOf(largest);
        return largest + ScalarFunctions.LogOnePlus(SumOfExponentials(row[..top], largest) + SumOfExponentials(row[(top + 1)..], largest));
    }

    public static void Softmax(ReadOnlySpan<double> row, Span<double> output)
    {
        TensorPrimitives.Subtract(row, TensorPrimitives.Max(row), output);
        TensorPrimitives.Exp(output, output);
        TensorPrimitives.Divide(output, Sum(output), output);
    }

    public static void CumulativeSum(ReadOnlySpan<double> row, Span<double> output)
    {
        var sum = 0.0;
        for (var i = 0; i < row.Length; i++)
        {
            output[i] = sum += row[i];
        }
    }

    private static double SumOfExponentials(ReadOnlySpan<double> row, double shift)
    {
        if (row.Length > LongestPlainSum)
        {
            return SumOfExponentials(row[..(row.Length / 2)], shift) + SumOfExponentials(row[(row.Length / 2)..], shift);
        }

        Span<double> terms = stackalloc double[row.Length];
        TensorPrimitives.Subtract(row, shift, terms);
        TensorPrimitives.Exp(terms, terms);
        return TensorPrimitives.Sum<double>(terms);
    }
}

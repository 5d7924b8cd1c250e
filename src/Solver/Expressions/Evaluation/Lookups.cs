namespace LpService.Solver.Expressions.Evaluation;

internal sealed class SearchSource(double[] table, Operand input, bool countsEqual) : BlockSource
{
    /// <summary>How many entries of the table are below the value, or also equal to it. NaN is above every number.</summary>
    public static int Count(double[] table, double value, bool countsEqual)
    {
        int low = 0, high = table.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (countsEqual ? !IsBelow(value, table[middle]) : IsBelow(table[middle], value))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;

        static bool IsBelow(double a, double b) => a < b || (double.IsNaN(b) && !double.IsNaN(a));
    }

    public override void Write(int start, Span<double> block, Worker worker)
    {
        var values = input.Read(start, block.Length, worker);
        for (var i = 0; i < block.Length; i++)
        {
            block[i] = Count(table, values[i], countsEqual);
        }
    }
}

internal sealed class InterpolationSource(double[] knots, double[] heights, Operand input) : BlockSource
{
    public override void Write(int start, Span<double> block, Worker worker)
    {
        var values = input.Read(start, block.Length, worker);
        for (var i = 0; i < block.Length; i++)
        {
            block[i] = double.IsNaN(values[i]) && knots.Length > 1 ? double.NaN : At(values[i]);
        }
    }

    private double At(double value)
    {
        var left = SearchSource.Count(knots, value, countsEqual: true) - 1;
        if (left < 0 || left == knots.Length - 1 || knots[left] == value || heights[left] == heights[left + 1])
        {
            return heights[Math.Max(left, 0)];
        }

        // An infinite height gives NaN from one end of the piece, and the infinity from the other.
        var slope = (heights[left + 1] - heights[left]) / (knots[left + 1] - knots[left]);
        var fromLeft = (slope * (value - knots[left])) + heights[left];
        return double.IsNaN(fromLeft) ? (slope * (value - knots[left + 1])) + heights[left + 1] : fromLeft;
    }
}

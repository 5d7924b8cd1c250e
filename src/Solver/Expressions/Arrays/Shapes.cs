using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>The lengths of an array's axes.</summary>
internal static class Shapes
{
    /// <summary>As in NumPy 1.</summary>
    public const int MostAxes = 32;

    public static string Describe(int[] shape) => shape switch
    {
        [] => "a number",
        [var length] => $"a vector of {Phrase.Entries(length)}",
        _ => $"a {string.Join('×', shape)} {(shape.Length == 2 ? "matrix" : "array")}",
    };

    public static bool AreEqual(ReadOnlySpan<int> a, ReadOnlySpan<int> b) => a.SequenceEqual(b);

    /// <summary>The shape that both stretch to, or null if there is none.</summary>
    public static int[]? Broadcast(int[] a, int[] b)
    {
        if (a.Length < b.Length)
        {
            return Broadcast(b, a);
        }

        if (b.Length == 0 || AreEqual(a, b))
        {
            return a;
        }

        int[] shape = [.. a];
        for (var back = 1; back <= b.Length; back++)
        {
            if (a[^back] != 1 && b[^back] != 1 && a[^back] != b[^back])
            {
                return null;
            }

            shape[^back] = a[^back] == 1 ? b[^back] : a[^back];
        }

        return shape;
    }

    /// <summary>The numbers with those at an axis replaced by none, one or several.</summary>
    public static int[] With(this int[] numbers, int axis, params ReadOnlySpan<int> replacement) =>
        [.. numbers.AsSpan(0, axis), .. replacement, .. numbers.AsSpan(axis + 1)];

    public static int[] Ones(int rank) => [.. Enumerable.Repeat(1, rank)];

    public static int[] AllAxes(int rank) => [.. Enumerable.Range(0, rank)];
}

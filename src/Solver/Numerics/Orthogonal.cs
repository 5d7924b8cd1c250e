using System.Numerics.Tensors;

namespace LpService.Solver.Numerics;

/// <summary>Gram–Schmidt against a growing basis.</summary>
internal static class Orthogonal
{
    /// <summary>
    /// Splits v into its coordinates in an orthonormal basis and a remainder, which it leaves in v as a unit vector. Returns the
    /// remainder's length. A remainder below <paramref name="negligible"/> times v counts as zero, and leaves v zero.
    /// Entries of the basis past the length of v must be zero.
    /// </summary>
    public static double Split(ReadOnlySpan<double[]> basis, Span<double> v, Span<double> coordinates, double negligible)
    {
        coordinates[..basis.Length].Clear();
        var whole = Vectors.Length(v);
        var left = whole;

        // A pass that cancels most of v leaves rounding along the basis, and a second pass removes it.
        for (var pass = 0; pass < 2 && (pass == 0 || left < 0.1 * whole); pass++)
        {
            Sweep(basis, v, coordinates);
            left = Vectors.Length(v);
        }

        if (left <= negligible * whole)
        {
            v.Clear();
            return 0;
        }

        TensorPrimitives.Divide(v, left, v);
        return left;
    }

    /// <summary>One pass of modified Gram–Schmidt: takes from v its part along each axis, and adds that to the coordinates.</summary>
    public static void Sweep(ReadOnlySpan<double[]> basis, Span<double> v, Span<double> coordinates)
    {
        for (var k = 0; k < basis.Length; k++)
        {
            ReadOnlySpan<double> axis = basis[k].AsSpan(0, v.Length);
            var along = TensorPrimitives.Dot(axis, v);
            TensorPrimitives.MultiplyAdd(axis, -along, v, v);
            coordinates[k] += along;
        }
    }
}

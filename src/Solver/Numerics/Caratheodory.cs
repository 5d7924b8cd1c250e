using System.Numerics.Tensors;

namespace LpService.Solver.Numerics;

/// <summary>
/// Rewrites a sum of many vectors as a nonnegative combination of at most as many as they have coordinates, at no greater cost.
/// Each vector in turn is traded against a basis of those kept so far, as in the simplex method.
/// </summary>
internal sealed class Caratheodory
{
    /// <summary>A coordinate this far below the largest is rounding, and never a pivot.</summary>
    private const double Negligible = 1e-11;

    private readonly PaddedMatrix _inverse;
    private readonly int[] _members;
    private readonly double[] _shares, _costs, _vector, _coordinates;

    private Caratheodory(int size)
    {
        // The basis starts as unit vectors that stand for no member.
        _inverse = new PaddedMatrix(size, size);
        _members = [.. Enumerable.Repeat(-1, size)];
        (_shares, _costs, _vector, _coordinates) =
            (new double[size], new double[size], new double[_inverse.Stride], new double[_inverse.Stride]);
        for (var k = 0; k < size; k++)
        {
            _inverse[k, k] = 1;
        }
    }

    /// <summary>
    /// Writes the vector with an index, and returns its cost. Some positive combination of coordinates must be positive for all.
    /// </summary>
    public delegate double Source(int index, Span<double> vector);

    /// <summary>The multiple of each vector in the reduced sum; null if the token fired or rounding spoilt it.</summary>
    public static double[]? Reduce(int size, int count, Source source, CancellationToken cancellation)
    {
        var basis = new Caratheodory(size);
        for (var index = 0; index < count && !cancellation.IsCancellationRequested; index++)
        {
            basis.Enter(index, source(index, basis._vector.AsSpan(0, size)));
        }

        var shares = new double[count];
        foreach (var (member, share) in basis._members.Zip(basis._shares).Where(slot => slot.First >= 0))
        {
            shares[member] = share;
        }

        return !cancellation.IsCancellationRequested && TensorPrimitives.IsFiniteAll<double>(shares) && shares.Max() > 0 ? shares : null;
    }

    private void Enter(int index, double cost)
    {
        var size = _members.Length;
        Kernels.Best.Multiply(_inverse, 0, size, _vector, _coordinates);
        var coordinates = _coordinates.AsSpan(0, size);
        var floor = Negligible * Vectors.Largest(coordinates);
        if (FreeSlot(floor) is var free and >= 0)
        {
            Pivot(free, index, 1, cost);
            return;
        }

        // The vector is Σ coordinateₖ·memberₖ. Shift its share onto them if that is cheaper, else take theirs, until a share is 0.
        var sign = TensorPrimitives.Dot(coordinates, _costs) <= cost || TensorPrimitives.Max<double>(coordinates) <= floor ? 1 : -1;
        var (shift, leaving) = (sign > 0 ? 1 : double.PositiveInfinity, -1);
        for (var k = 0; k < size; k++)
        {
            if (_members[k] >= 0 && sign * coordinates[k] < -floor && _shares[k] / Math.Abs(coordinates[k]) < shift)
            {
                (shift, leaving) = (_shares[k] / Math.Abs(coordinates[k]), k);
            }
        }

        for (var k = 0; k < size; k++)
        {
            _shares[k] = Math.Max(0, _shares[k] + (sign * shift * coordinates[k]));
        }

        if (leaving >= 0)
        {
            Pivot(leaving, index, 1 - (sign * shift), cost);
        }
    }

    private int FreeSlot(double floor)
    {
        var best = -1;
        for (var k = 0; k < _members.Length; k++)
        {
            if (_members[k] < 0 && Math.Abs(_coordinates[k]) > floor)
            {
                (best, floor) = (k, Math.Abs(_coordinates[k]));
            }
        }

        return best;
    }

    private void Pivot(int slot, int index, double share, double cost)
    {
        (_members[slot], _shares[slot], _costs[slot]) = (index, share, cost);
        TensorPrimitives.Divide(_inverse[slot], _coordinates[slot], _inverse[slot]);
        for (var k = 0; k < _members.Length; k++)
        {
            if (k != slot)
            {
                TensorPrimitives.MultiplyAdd(_inverse[slot], -_coordinates[k], _inverse[k], _inverse[k]);
            }
        }
    }
}

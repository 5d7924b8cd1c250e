using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LpService.Solver.Numerics.Dense;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>
/// Right-looking Gaussian elimination by panels, on a dense matrix that is stored row by row. The matrix is padded with zeros to the right
/// and below, so that no loop has a remainder. It leaves L, without its unit diagonal, and U in place, and the Schur complement after them.
/// </summary>
internal abstract class BlockedElimination
{
    /// <summary>The columns of a panel: two of the widest vectors.</summary>
    protected const int Panel = 16;

    /// <summary>The rows of a tile of the update.</summary>
    protected const int TileRows = 4;

    /// <summary>Tiles run this many multiply-adds in the time of one in a product with a vector.</summary>
    private const double SpeedUp = 5;

    public static BlockedElimination Create() =>
        WideLanes.IsSupported ? new BlockedElimination<WideLanes>() : new BlockedElimination<PortableLanes>();

    public static int Stride(int order) => order + Panel;

    /// <summary>How many numbers a padded matrix takes.</summary>
    public static long Length(int order) => (long)(order + TileRows) * Stride(order);

    public static double Cost(double order, double pivots) => (Math.Pow(order, 3) - Math.Pow(order - pivots, 3)) / 3 / SpeedUp;

    /// <summary>A pivot of exactly 0 becomes one of the size of rounding, so that the factors can still precondition.</summary>
    public static double Usable(double pivot) => pivot == 0 ? Rounding.Epsilon : pivot;

    /// <summary>Eliminates the first columns, and says whether that changes the sign of the determinant.</summary>
    /// <param name="matrix">The padded matrix.</param>
    /// <param name="order">Its rows and columns, without the padding.</param>
    /// <param name="pivots">How many columns to eliminate.</param>
    /// <param name="swaps">Takes the row that partial pivoting exchanges with each. If null, the pivots are on the diagonal.</param>
    /// <param name="cancellation">Checked at each panel.</param>
    public abstract bool Run(double[] matrix, int order, int pivots, int[]? swaps, CancellationToken cancellation);
}

/// <inheritdoc/>
internal sealed class BlockedElimination<T> : BlockedElimination, IHalves
    where T : struct, ILanes<T>
{
    /// <summary>An update of this many rows lasts long enough to share with a second core.</summary>
    private const int FewestRowsShared = 192;

    private readonly double[] _pivotRow = new double[Panel];
    private double[] _matrix = [];
    private int _order, _stride, _first, _end;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Run(double[] matrix, int order, int pivots, int[]? swaps, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(matrix.Length, Length(order));
        _matrix = matrix;
        _order = order;
        _stride = Stride(order);
        var isNegative = false;
        for (_first = 0; _first < pivots; _first = _end)
        {
            cancellation.ThrowIfCancellationRequested();
            _end = Math.Min(_first + Panel, pivots);
            for (var column = _first; column < _end; column++)
            {
                isNegative ^= swaps is not null && (swaps[column] = SwapUpLargest(column)) != column;
                isNegative ^= EliminateInPanel(column) < 0;
            }

            FinishPivotRows();
            if (order - _end >= FewestRowsShared)
            {
                SecondCore.Share(this, isLarge: true);
            }
            else
            {
                Update(_end, order);
            }
        }

        return isNegative;
    }

    void IHalves.Run(int half)
    {
        var middle = _end + ((_order - _end) / (2 * TileRows) * TileRows);
        Update(half == 0 ? _end : middle, half == 0 ? middle : _order);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(ref double target, nint at, T sum) =>
        T.MultiplyAdd(T.All(-1), sum, T.Load(ref target, at)).Store(ref target, at);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SwapUpLargest(int column)
    {
        var best = column;
        for (var row = column + 1; row < _order; row++)
        {
            best = Math.Abs(_matrix[(row * _stride) + column]) > Math.Abs(_matrix[(best * _stride) + column]) ? row : best;
        }

        for (int here = column * _stride, there = best * _stride, end = here + _order; best != column && here < end; here++, there++)
        {
            (_matrix[here], _matrix[there]) = (_matrix[there], _matrix[here]);
        }

        return best;
    }

    // The pivot row is copied with zeros around the part that counts, so that every row takes whole vectors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double EliminateInPanel(int column)
    {
        var diagonal = (column * _stride) + column;
        var pivot = _matrix[diagonal] = Usable(_matrix[diagonal]);
        var inverse = 1 / pivot;
        for (var j = 0; j < Panel; j++)
        {
            _pivotRow[j] = _first + j > column && _first + j < _end ? -_matrix[(column * _stride) + _first + j] : 0;
        }

        ref var pivotRow = ref MemoryMarshal.GetArrayDataReference(_pivotRow);
        nint place = column - _first, width = _end - _first;
        for (var row = column + 1; row < _order; row++)
        {
            ref var entries = ref _matrix[(row * _stride) + _first];
            var multiplier = Unsafe.Add(ref entries, place) * inverse;
            for (var j = (place + 1) & -T.Count; j < width; j += T.Count)
            {
                T.MultiplyAdd(T.All(multiplier), T.Load(ref pivotRow, j), T.Load(ref entries, j)).Store(ref entries, j);
            }

            Unsafe.Add(ref entries, place) = multiplier;
        }

        return pivot;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishPivotRows()
    {
        var width = (_order - _end + T.Count - 1) & -T.Count;
        for (var row = _first + 1; row < _end; row++)
        {
            var target = _matrix.AsSpan((row * _stride) + _end, width);
            for (var above = _first; above < row; above++)
            {
                DenseProducts.AddScaled(-_matrix[(row * _stride) + above], _matrix.AsSpan((above * _stride) + _end, width), target);
            }
        }
    }

    // Takes the product of the panel and the pivot rows from these rows, in tiles that stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int from, int to)
    {
        nint stride = _stride, depth = _end - _first;
        for (var row = from; row < to; row += TileRows)
        {
            ref var left = ref _matrix[(row * _stride) + _first];
            for (var column = _end; column < _order; column += 2 * T.Count)
            {
                ref var top = ref _matrix[(_first * _stride) + column];
                T a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
                for (nint k = 0; k < depth; k++)
                {
                    T u0 = T.Load(ref top, k * stride), u1 = T.Load(ref top, (k * stride) + T.Count);
                    T a = T.All(Unsafe.Add(ref left, k)), b = T.All(Unsafe.Add(ref left, k + stride));
                    T c = T.All(Unsafe.Add(ref left, k + (2 * stride))), d = T.All(Unsafe.Add(ref left, k + (3 * stride)));
                    (a0, a1) = (T.MultiplyAdd(a, u0, a0), T.MultiplyAdd(a, u1, a1));
                    (b0, b1) = (T.MultiplyAdd(b, u0, b0), T.MultiplyAdd(b, u1, b1));
                    (c0, c1) = (T.MultiplyAdd(c, u0, c0), T.MultiplyAdd(c, u1, c1));
                    (d0, d1) = (T.MultiplyAdd(d, u0, d0), T.MultiplyAdd(d, u1, d1));
                }

                ref var tile = ref _matrix[(row * _stride) + column];
                Subtract(ref tile, 0, a0);
                Subtract(ref tile, T.Count, a1);
                Subtract(ref tile, stride, b0);
                Subtract(ref tile, stride + T.Count, b1);
                Subtract(ref tile, 2 * stride, c0);
                Subtract(ref tile, (2 * stride) + T.Count, c1);
                Subtract(ref tile, 3 * stride, d0);
                Subtract(ref tile, (3 * stride) + T.Count, d1);
            }
        }
    }
}

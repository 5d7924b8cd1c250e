using System.Runtime.InteropServices;

namespace LpService.Solver.Numerics;

/// <summary>A row-major matrix whose rows are padded with zeros to whole tiles, so that kernels need no remainder loops.</summary>
internal sealed class PaddedMatrix
{
    /// <summary>Two of the widest vectors. Both the row count and the row length are padded to a multiple of this.</summary>
    public const int Tile = 16;

    private const int CacheLine = 64;
    private const int SmallestAligned = 1024;

    private readonly double[] _storage;
    private readonly int _first;

    public PaddedMatrix(int rows, int columns)
    {
        (Rows, Columns, Stride) = (rows, columns, Padded(columns));
        var length = checked(Padded(rows) * Stride);
        if (length < SmallestAligned)
        {
            _storage = new double[length];
            return;
        }

        // A vector load that straddles two cache lines costs two loads.
        _storage = GC.AllocateArray<double>(length + (CacheLine / sizeof(double)), pinned: true);
        _first = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_storage, 0) & (CacheLine - 1)) / sizeof(double);
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The padded length of a row, and of every vector handed to a kernel with this matrix.</summary>
    public int Stride { get; }

    public ref double this[int row, int column] => ref _storage[_first + (row * Stride) + column];

    /// <summary>A row without its padding.</summary>
    public Span<double> this[int row] => _storage.AsSpan(_first + (row * Stride), Columns);

    public static int Padded(int length) => (length + Tile - 1) / Tile * Tile;

    public Span<double> PaddedRow(int row) => _storage.AsSpan(_first + (row * Stride), Stride);

    public void Clear() => Array.Clear(_storage);
}

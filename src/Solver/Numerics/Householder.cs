using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics;

/// <summary>
/// The R of a QR factorisation, built a panel of rows at a time, so that neither Q nor the whole matrix is ever held. Unlike
/// Cholesky on the Gram matrix it does not square the condition number.
/// </summary>
internal abstract class Householder(int columns)
{
    /// <summary>The most rows in a panel.</summary>
    public const int Depth = 64;

    public static Householder For(int columns) =>
        WideLanes.IsSupported ? new Householder<WideLanes>(columns) : new Householder<PortableLanes>(columns);

    /// <summary>RᵀR ← RᵀR + PᵀP, where P is the first rows of the panel. R keeps a nonnegative diagonal.</summary>
    public abstract void Absorb(PaddedMatrix r, PaddedMatrix panel, int depth);

    public PaddedMatrix Factor(IEnumerable<double[]> rows)
    {
        var (root, panel) = (new PaddedMatrix(columns, columns), new PaddedMatrix(Depth, columns));
        foreach (var chunk in rows.Chunk(Depth))
        {
            for (var i = 0; i < chunk.Length; i++)
            {
                chunk[i].CopyTo(panel[i]);
            }

            Absorb(root, panel, chunk.Length);
        }

        return root;
    }
}

/// <inheritdoc/>
internal sealed class Householder<T>(int columns) : Householder(columns)
    where T : struct, ILanes<T>
{
    // Reflector k is (head, tail), with the head in row k of R and the tail in the panel. A head of 0 stands for none.
    private readonly PaddedMatrix _tails = new(columns, Depth), _strip = new(Depth, PaddedMatrix.Tile);
    private readonly double[] _heads = new double[columns], _shrinks = new double[columns];

    // One narrow strip of columns at a time meets all earlier reflectors, so that it stays in the first cache.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Absorb(PaddedMatrix r, PaddedMatrix panel, int depth)
    {
        var evenDepth = (depth + 1) & ~1;
        for (var first = 0; first < r.Columns; first += 2 * T.Count)
        {
            for (var i = 0; i < evenDepth; i++)
            {
                (i < depth ? T.Load(ref panel[i, first], 0) : default).Store(ref _strip[i, 0], 0);
                (i < depth ? T.Load(ref panel[i, first], T.Count) : default).Store(ref _strip[i, 0], T.Count);
            }

            for (var k = 0; k < Math.Min(first + (2 * T.Count), r.Columns); k++)
            {
                if (k >= first)
                {
                    MakeReflector(k, k - first, r[k, k], evenDepth);
                }

                if (_heads[k] > 0)
                {
                    Reflect(k, ref r[k, first], evenDepth);
                }

                for (var i = 0; k >= first && i < evenDepth; i++)
                {
                    _strip[i, k - first] = 0;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeReflector(int k, int column, double diagonal, int depth)
    {
        var tail = _tails[k];
        var squares = 0.0;
        for (var i = 0; i < depth; i++)
        {
            tail[i] = _strip[i, column];
            squares += tail[i] * tail[i];
        }

        var length = Math.Sqrt((diagonal * diagonal) + squares);
        _heads[k] = squares > 0 ? diagonal + length : 0;
        _shrinks[k] = 1 / (length * _heads[k]);
    }

    // The row of R is negated afterwards, which keeps its diagonal positive.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reflect(int k, ref double row, int depth)
    {
        const int Step = PaddedMatrix.Tile;
        ref var tail = ref _tails[k, 0];
        ref var strip = ref _strip[0, 0];
        T head = T.All(_heads[k]), minus = T.All(-1), shrink = T.All(-_shrinks[k]);
        T left = head * T.Load(ref row, 0), right = head * T.Load(ref row, T.Count), nextLeft = default, nextRight = default;
        for (nint i = 0; i < depth; i += 2)
        {
            T upper = T.All(Unsafe.Add(ref tail, i)), lower = T.All(Unsafe.Add(ref tail, i + 1));
            left = T.MultiplyAdd(upper, T.Load(ref strip, i * Step), left);
            right = T.MultiplyAdd(upper, T.Load(ref strip, (i * Step) + T.Count), right);
            nextLeft = T.MultiplyAdd(lower, T.Load(ref strip, (i * Step) + Step), nextLeft);
            nextRight = T.MultiplyAdd(lower, T.Load(ref strip, (i * Step) + Step + T.Count), nextRight);
        }

        (left, right) = ((left + nextLeft) * shrink, (right + nextRight) * shrink);
        (minus * T.MultiplyAdd(head, left, T.Load(ref row, 0))).Store(ref row, 0);
        (minus * T.MultiplyAdd(head, right, T.Load(ref row, T.Count))).Store(ref row, T.Count);
        for (nint i = 0; i < depth; i++)
        {
            var entry = T.All(Unsafe.Add(ref tail, i));
            T.MultiplyAdd(entry, left, T.Load(ref strip, i * Step)).Store(ref strip, i * Step);
            T.MultiplyAdd(entry, right, T.Load(ref strip, (i * Step) + T.Count)).Store(ref strip, (i * Step) + T.Count);
        }
    }
}

using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using LpService.Solver;
using static LpService.Api.Parsing.Arrays.UnreadableArrayException;

namespace LpService.Api.Parsing.Arrays;

/// <summary>An array as numpy.save writes it, whose entries are known to be all there.</summary>
internal sealed class NpyArray
{
    private readonly NpyHeader _header;
    private readonly ReadOnlyMemory<byte> _entries;

    private NpyArray(NpyHeader header, ReadOnlyMemory<byte> entries)
    {
        _header = header;
        _entries = entries;
    }

    public int[] Shape => _header.Shape;

    public int Count => (int)_header.Count;

    public ParameterKind Kind => _header.Kind switch
    {
        'b' => ParameterKind.Boolean,
        'i' or 'u' => ParameterKind.Whole,
        _ => ParameterKind.Real,
    };

    /// <exception cref="UnreadableArrayException">The file is damaged, or too large.</exception>
    public static NpyArray Open(ReadOnlyMemory<byte> file, Allowance allowance)
    {
        var header = NpyHeader.Read(file.Span);
        var entries = file[header.Length..];
        if (header.ItemBytes == 0 || header.Count * header.ItemBytes != entries.Length)
        {
            throw Damaged($"its header claims the shape [{string.Join(", ", header.Shape)}] at {header.ItemBytes} bytes an entry, "
                + $"but {entries.Length} bytes follow");
        }

        allowance.Take(header.Count * sizeof(double));
        return new(header, entries);
    }

    /// <summary>The entries, row by row.</summary>
    public double[] ToDoubles() => ToRowMajor(Convert<double>());

    /// <summary>The entries, row by row. One that is too large for an index becomes the largest.</summary>
    public int[] ToIndices() => Kind == ParameterKind.Whole ? ToRowMajor(Convert<int>()) : throw Damaged("its indices are not integers");

    /// <summary>The text of a short ASCII string, and otherwise null.</summary>
    public string? ToWord() =>
        _header.Kind is 'S' or 'U' && _entries.Length <= 64 ? Encoding.Latin1.GetString(_entries.Span).Replace("\0", "") : null;

    private T[] Convert<T>()
        where T : INumberBase<T> => (_header.Kind, _header.ItemBytes) switch
        {
            ('f', 8) => Convert<double, T>(),
            ('f', 4) => Convert<float, T>(),
            ('f', 2) => Convert<Half, T>(),
            ('f', 12 or 16) => Array.ConvertAll(LongDouble.Read(InMachineOrder(), _header.ItemBytes), T.CreateSaturating),
            ('i', 8) => Convert<long, T>(),
            ('i', 4) => Convert<int, T>(),
            ('i', 2) => Convert<short, T>(),
            ('i', 1) => Convert<sbyte, T>(),
            ('u', 8) => Convert<ulong, T>(),
            ('u', 4) => Convert<uint, T>(),
            ('u', 2) => Convert<ushort, T>(),
            ('u' or 'b', 1) => Convert<byte, T>(),
            ('c', _) => throw new UnreadableArrayException("The file holds complex numbers. Save the real and imaginary parts apart."),
            ('S' or 'U', _) => throw new UnreadableArrayException("The file holds text. Convert it with .astype(float) first."),
            var (kind, size) => throw new UnreadableArrayException($"The file's dtype, {kind}{size}, is not one of real numbers."),
        };

    private T[] Convert<TStored, T>()
        where TStored : struct, INumberBase<TStored>
        where T : INumberBase<T>
    {
        var stored = MemoryMarshal.Cast<byte, TStored>(InMachineOrder());
        var entries = GC.AllocateUninitializedArray<T>(stored.Length);
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = T.CreateSaturating(stored[i]);
        }

        return entries;
    }

    private ReadOnlySpan<byte> InMachineOrder()
    {
        if (_header.IsBigEndian != BitConverter.IsLittleEndian)
        {
            return _entries.Span;
        }

        var swapped = _entries.ToArray();
        for (var at = 0; at < swapped.Length; at += _header.ItemBytes)
        {
            swapped.AsSpan(at, _header.ItemBytes).Reverse();
        }

        return swapped;
    }

    private T[] ToRowMajor<T>(T[] stored)
    {
        int[] lengths = [.. Shape.Where(length => length > 1)];
        if (!_header.IsColumnMajor || lengths.Length < 2 || stored.Length == 0)
        {
            return stored;
        }

        var entries = GC.AllocateUninitializedArray<T>(stored.Length);
        var filled = 0;
        Gather(axis: 0, first: 0, stride: 1);
        return entries;

        void Gather(int axis, int first, int stride)
        {
            for (var i = 0; i < lengths[axis]; i++)
            {
                if (axis == lengths.Length - 1)
                {
                    entries[filled++] = stored[first + (i * stride)];
                }
                else
                {
                    Gather(axis + 1, first + (i * stride), stride * lengths[axis]);
                }
            }
        }
    }
}

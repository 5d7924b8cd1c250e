using System.Numerics.Tensors;

namespace LpService.Solver.Problems.Maps;

/// <summary>
/// The latest evaluations, in a ring of bounded size with an index by point. It keeps f from being asked twice, and lets one
/// search learn from another's evaluations.
/// </summary>
internal sealed class EvaluationHistory
{
    private const int MostBytes = 8 << 20, FewestEntries = 256, MostEntries = 1 << 17, FirstEntries = 16;

    /// <summary>With a great many variables it holds fewer entries still.</summary>
    private const int MostBytesOfLargeEntries = 32 << 20, FewestLargeEntries = 3;

    /// <summary>A point is hashed by no more than about this many of its coordinates, evenly spread.</summary>
    private const int MostHashed = 1024;

    private readonly int _dimension, _capacity;
    private readonly Dictionary<int, int> _latestWithHash = [];
    private double[] _entries = [];

    public EvaluationHistory(int dimension)
    {
        _dimension = dimension;
        var entryBytes = EntryLength * sizeof(double);
        var fewest = Math.Clamp(MostBytesOfLargeEntries / entryBytes, FewestLargeEntries, FewestEntries);
        _capacity = Math.Clamp(MostBytes / entryBytes, fewest, MostEntries);
    }

    /// <summary>How many evaluations were ever added. They are numbered from 0.</summary>
    public int Count { get; private set; }

    /// <summary>The number of the oldest evaluation still held.</summary>
    public int Oldest => Math.Max(0, Count - _capacity);

    // The point, the image, the source, and the number of the entry before it with the same hash.
    private int EntryLength => (2 * _dimension) + 2;

    public ReadOnlySpan<double> Point(int number) => Entry(number)[.._dimension];

    public ReadOnlySpan<double> Image(int number) => Entry(number).Slice(_dimension, _dimension);

    public PointSource Source(int number) => (PointSource)Entry(number)[^2];

    public bool IsFinite(int number) => TensorPrimitives.IsFiniteAll(Image(number));

    /// <summary>The number of the evaluation at this point, or −1.</summary>
    public int Find(ReadOnlySpan<double> point)
    {
        var number = _latestWithHash.GetValueOrDefault(Hash(point), -1);
        while (number >= Oldest && !Point(number).SequenceEqual(point))
        {
            number = (int)Entry(number)[^1];
        }

        return number >= Oldest ? number : -1;
    }

    public void Add(Evaluation evaluation)
    {
        if (Count >= _capacity)
        {
            var expiring = Hash(Point(Oldest));
            if (_latestWithHash[expiring] == Oldest)
            {
                _latestWithHash.Remove(expiring);
            }
        }
        else if (Count * EntryLength == _entries.Length)
        {
            var larger = GC.AllocateUninitializedArray<double>(Math.Min(Math.Max(4 * Count, FirstEntries), _capacity) * EntryLength);
            _entries.CopyTo(larger, 0);
            _entries = larger;
        }

        var entry = Entry(Count);
        var hash = Hash(evaluation.Point);
        evaluation.Point.CopyTo(entry);
        evaluation.Image.CopyTo(entry[_dimension..]);
        (entry[^2], entry[^1]) = ((int)evaluation.Source, _latestWithHash.GetValueOrDefault(hash, -1));
        _latestWithHash[hash] = Count++;
    }

    private static int Hash(ReadOnlySpan<double> point)
    {
        var hash = 0UL;
        for (int i = 0, spacing = Math.Max(1, point.Length / MostHashed); i < point.Length; i += spacing)
        {
            // Adding zero makes −0 and +0 one point.
            hash = (ulong.RotateLeft(hash, 23) ^ BitConverter.DoubleToUInt64Bits(point[i] + 0.0)) * 0x9E3779B97F4A7C15;
        }

        return (int)(hash >> 32);
    }

    private Span<double> Entry(int number) => _entries.AsSpan(number % _capacity * EntryLength, EntryLength);
}

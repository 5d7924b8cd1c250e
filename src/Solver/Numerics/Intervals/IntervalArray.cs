using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// Plain or compensated intervals, stored part by part so that exact numbers are used where they lie. An array of one entry repeats it
/// at every index. It is written once, and then only read.
/// </summary>
internal sealed class IntervalArray
{
    private readonly double[] _lower, _upper;
    private double[]? _heads;
    private bool[]? _partial;
    private IntervalArray? _rounded;

    /// <summary>All zero.</summary>
    public IntervalArray(int length)
        : this(new double[length], new double[length])
    {
    }

    /// <summary>It keeps the arrays, and never writes to them.</summary>
    public IntervalArray(double[] lower, double[] upper)
    {
        _lower = lower;
        _upper = upper;
    }

    public int Length => _lower.Length;

    /// <summary>The same entries as plain intervals, which are quicker to read.</summary>
    public IntervalArray Rounded => _heads is null ? this : _rounded ??= Round();

    /// <summary>The numbers, if it was made of exact ones.</summary>
    public double[]? ExactValues => _lower == _upper ? _lower : null;

    /// <summary>The ends of the plain intervals.</summary>
    public double[] Lower => Rounded._lower;

    public double[] Upper => Rounded._upper;

    /// <summary>Whether every entry is bounded and defined.</summary>
    public bool IsBounded => !HasPartial && TensorPrimitives.IsFiniteAll<double>(Lower) && TensorPrimitives.IsFiniteAll<double>(Upper);

    public bool HasPartial => _partial?.Contains(true) == true || TensorPrimitives.IsNaNAny<double>(_lower);

    public Interval this[int entry]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _heads is null ? Stored(entry) : CompensatedAt(entry).Rounded;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            _lower[entry] = value.Lower;
            _upper[entry] = value.Upper;
            if (value.IsPartial || _partial is not null)
            {
                (_partial ??= new bool[Length])[entry] = value.IsPartial;
            }
        }
    }

    /// <summary>It keeps the array.</summary>
    public static IntervalArray Exact(double[] values) => new(values, values);

    public static IntervalArray Of(int length, Func<int, Interval> entryAt)
    {
        var array = new IntervalArray(length);
        for (var i = 0; i < length; i++)
        {
            array[i] = entryAt(i);
        }

        return array;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Compensated CompensatedAt(int entry) =>
        _heads is null ? Compensated.Of(Stored(entry)) : new(_heads[Length == 1 ? 0 : entry], Stored(entry));

    public void Set(int entry, Compensated value)
    {
        (_heads ??= new double[Length])[entry] = value.Head;
        this[entry] = value.Tail;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Any(Func<Interval, bool> holds)
    {
        for (var i = 0; i < Length; i++)
        {
            if (holds(this[i]))
            {
                return true;
            }
        }

        return false;
    }

    public bool All(Func<Interval, bool> holds) => !Any(entry => !holds(entry));

    /// <summary>The entries at these positions.</summary>
    public IntervalArray Gather(int[] positions)
    {
        var lower = Gather(_lower, positions);
        return new IntervalArray(lower, _upper == _lower ? lower : Gather(_upper, positions))
        {
            _heads = _heads is null ? null : Gather(_heads, positions),
            _partial = _partial is null ? null : Gather(_partial, positions),
        };
    }

    /// <summary>A copy with one entry replaced.</summary>
    public IntervalArray With(int entry, Interval value) => Of(Length, i => i == entry ? value : this[i]);

    public double[] ToArray(Func<Interval, double> part)
    {
        var parts = new double[Length];
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = part(this[i]);
        }

        return parts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private IntervalArray Round()
    {
        var rounded = new IntervalArray(Length);
        for (var i = 0; i < Length; i++)
        {
            rounded[i] = Stored(i) + _heads![i];
        }

        return rounded;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T[] Gather<T>(T[] source, int[] positions)
    {
        var gathered = new T[positions.Length];
        for (var i = 0; i < positions.Length; i++)
        {
            gathered[i] = source[positions[i]];
        }

        return gathered;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Interval Stored(int entry)
    {
        var i = _lower.Length == 1 ? 0 : entry;
        return new(_lower[i], _upper[i], double.IsNaN(_lower[i]) || (_partial is not null && _partial[i]));
    }
}

using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Planes;

/// <summary>
/// The cuts that an analytic centre holds: row·y + constant + relaxation = slack &gt; 0. A cut that the centre violates enters
/// relaxed, so that it passes through the centre, and is tightened over the following steps.
/// </summary>
internal sealed class CutTable : IHalves
{
    /// <summary>Entries of the table below which a second thread costs more than it saves.</summary>
    private const int SmallestShared = 60_000;

    private readonly ICoefficientSpace _space;
    private readonly SecondCore _cores;
    private readonly Cut?[] _cuts;
    private readonly double[] _slacks, _relaxations, _constants, _logScales, _reciprocals, _products;
    private readonly PaddedMatrix _vectors;

    /// <summary>One for each half, so that no two threads share any.</summary>
    private readonly double[][] _scratch;
    private Pass _pass;

    public CutTable(ICoefficientSpace space, int capacity, SecondCore cores)
    {
        (_space, _cores) = (space, cores);
        Rows = new PaddedMatrix(capacity, space.Coefficients);
        _vectors = new PaddedMatrix(2, space.Coefficients);
        _scratch = [new double[space.ScratchLength], new double[space.ScratchLength]];
        _cuts = new Cut?[capacity];
        var padded = PaddedMatrix.Padded(capacity);
        (_slacks, _relaxations, _constants) = (new double[padded], new double[padded], new double[padded]);
        (_logScales, _reciprocals, _products) = (new double[padded], new double[padded], new double[padded]);
    }

    private enum Pass
    {
        Multiply,
        Combine,
        Rebuild,
    }

    public int Count { get; private set; }

    public PaddedMatrix Rows { get; }

    public ReadOnlySpan<double> Slacks => _slacks.AsSpan(0, Count);

    public ReadOnlySpan<double> Constants => _constants.AsSpan(0, Count);

    public ReadOnlySpan<double> LogScales => _logScales.AsSpan(0, Count);

    public bool IsLarge => Count * Rows.Stride >= SmallestShared;

    public Cut this[int index] => _cuts[index]!;

    /// <summary>Writes a cut into the first free place, without counting it yet, and returns its value at y.</summary>
    public double Stage(Cut cut, ReadOnlySpan<double> y)
    {
        (_cuts[Count] ??= new Cut(_space.CutDimension)).CopyFrom(cut);
        (_constants[Count], _logScales[Count]) = _space.Row(cut, Rows[Count], _scratch[0]);
        return TensorPrimitives.Dot(Rows[Count], y) + _constants[Count];
    }

    /// <summary>
    /// Counts the staged cut, whose value is now <paramref name="value"/>, relaxed as far as it takes to have this slack.
    /// </summary>
    public void Commit(double value, double slack)
    {
        (_slacks[Count], _relaxations[Count]) = (slack, Math.Max(0, slack - value));
        Count++;
    }

    /// <summary>Forgets a staged cut. Its row is cleared because kernels read whole tiles, and it may hold NaN.</summary>
    public void Unstage() => Rows[Count].Clear();

    /// <summary>Removes a cut by moving the last into its place.</summary>
    public void Remove(int index)
    {
        var last = --Count;
        Rows[last].CopyTo(Rows[index]);
        (_cuts[index], _cuts[last]) = (_cuts[last], _cuts[index]);
        (_slacks[index], _relaxations[index]) = (_slacks[last], _relaxations[last]);
        (_constants[index], _logScales[index]) = (_constants[last], _logScales[last]);
    }

    /// <summary>Writes each slack's relative rate of change along a direction.</summary>
    public void Rates(ReadOnlySpan<double> direction, Span<double> rates) => TensorPrimitives.Divide(Multiply(direction), Slacks, rates);

    /// <summary>Follows a step of length t along the direction that gave the rates.</summary>
    public void Advance(ReadOnlySpan<double> rates, double t)
    {
        var factors = _products.AsSpan(0, Count);
        TensorPrimitives.Multiply(rates[..Count], t, factors);
        TensorPrimitives.MultiplyAdd(factors, Slacks, Slacks, _slacks.AsSpan(0, Count));
    }

    /// <summary>gradient = Σ row/slack.</summary>
    public void Gradient(Span<double> gradient)
    {
        TensorPrimitives.Reciprocal(Slacks, _reciprocals);
        _reciprocals.AsSpan(Count, PaddedMatrix.Padded(Count) - Count).Clear();
        Run(Pass.Combine);
        TensorPrimitives.Add(_vectors[0], _vectors[1], gradient);
    }

    /// <summary>Takes back up to half of each slack from its cut's relaxation.</summary>
    public void Tighten()
    {
        for (var j = 0; j < Count; j++)
        {
            if (_relaxations[j] > 0)
            {
                var taken = Math.Min(_relaxations[j], _slacks[j] / 2);
                _relaxations[j] -= taken;
                _slacks[j] -= taken;
            }
        }
    }

    /// <summary>Σ relaxation/slack: how far the centre is from obeying the cuts as they really are.</summary>
    public double Debt()
    {
        TensorPrimitives.Divide(_relaxations.AsSpan(0, Count), Slacks, _products);
        return TensorPrimitives.Sum<double>(_products.AsSpan(0, Count));
    }

    /// <summary>Rewrites every row in the space's current frame.</summary>
    public void Rebuild() => Run(Pass.Rebuild);

    /// <summary>Recomputes the slacks, which drift as steps add up. A cut that rounding has brought too close is relaxed.</summary>
    public void Resynchronise(ReadOnlySpan<double> y)
    {
        var products = Multiply(y);
        for (var j = 0; j < Count; j++)
        {
            var value = products[j] + _constants[j];
            if (value + _relaxations[j] > _slacks[j] / 2)
            {
                _slacks[j] = value + _relaxations[j];
            }
            else
            {
                _relaxations[j] = _slacks[j] - value;
            }
        }
    }

    void IHalves.Run(int half)
    {
        var middle = Count / 8 * 4;
        var (from, to) = half == 0 ? (0, middle) : (middle, Count);
        if (_pass == Pass.Multiply)
        {
            Kernels.Best.Multiply(Rows, from, to, _vectors.PaddedRow(0), _products);
        }
        else if (_pass == Pass.Combine)
        {
            Kernels.Best.Combine(Rows, from, to, _reciprocals, _vectors.PaddedRow(half));
        }
        else
        {
            Rebuild(from, to, _scratch[half]);
        }
    }

    private void Rebuild(int from, int to, Span<double> scratch)
    {
        for (var j = from; j < to; j++)
        {
            var before = _logScales[j];
            (_constants[j], _logScales[j]) = _space.Row(this[j], Rows[j], scratch);
            var ratio = Math.Exp(before - _logScales[j]);
            _slacks[j] *= ratio;
            _relaxations[j] *= ratio;
        }
    }

    private ReadOnlySpan<double> Multiply(ReadOnlySpan<double> v)
    {
        v.CopyTo(_vectors[0]);
        Run(Pass.Multiply);
        return _products.AsSpan(0, Count);
    }

    private void Run(Pass pass)
    {
        _pass = pass;
        _cores.Run(this, IsLarge);
    }
}

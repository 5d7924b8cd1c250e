using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// The current sample and the latest others. Their secants are held as coordinates in one orthonormal basis, so that a step costs
/// O(d) for each sample held, and the rest of the algebra is small whatever d is.
/// </summary>
internal sealed class SecantWindow
{
    /// <summary>A vector that lies outside the basis by less than this share of itself does so by rounding.</summary>
    private const double Negligible = 1e-13;

    /// <summary>A change shows a new direction if this share of the residual lies outside the basis.</summary>
    private const double Novel = 1e-6;

    /// <summary>The small algebra of a step costs the cube of the samples held.</summary>
    private const int MostSamples = 120;

    /// <summary>Samples times d: what costs next to nothing, and what memory allows. Each entry takes up to five doubles.</summary>
    private const int CheapEntries = 100_000, MostEntries = 4_000_000;

    /// <summary>How many samples are held between those two limits, and how many whatever they cost.</summary>
    private const int UsualSamples = 20, FewestSamples = 5;

    /// <summary>Held beyond the dimension, since some secants will be dependent.</summary>
    private const int SpareSamples = 3;

    /// <summary>A step, a change, and what rounding leaves of the new residual.</summary>
    private const int DirectionsPerStep = 3;

    private readonly List<Sample> _samples = [];
    private readonly List<Secant> _secants = [];
    private readonly double[][] _basis;
    private readonly double[] _weights, _scratch;
    private Secant _candidate;
    private int _rank;

    public SecantWindow(int dimension, int capacity)
    {
        Capacity = capacity;

        // Each sample can add two directions. The room beyond that spaces out the times when the basis is built afresh.
        Width = Math.Min(dimension, (3 * capacity) + DirectionsPerStep + 1);
        _basis = new double[Width][];
        _weights = new double[dimension];
        _scratch = new double[dimension];
        _candidate = new Secant(Width);
        Current = new Sample(dimension);
        Residual = new double[Width];
    }

    public int Dimension => _scratch.Length;

    /// <summary>How many samples it holds beside the current one.</summary>
    public int Capacity { get; }

    /// <summary>How many coordinates a vector has.</summary>
    public int Width { get; }

    public Sample Current { get; private set; }

    /// <summary>The current residual, in coordinates.</summary>
    public double[] Residual { get; }

    /// <summary>Newest first.</summary>
    public IReadOnlyList<Secant> Secants => _secants;

    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>Room for a linear map to be solved exactly, unless a step would then cost much more than an evaluation.</summary>
    public static int CapacityFor(int dimension, int freedom)
    {
        var affordable = Math.Clamp(CheapEntries / dimension, UsualSamples, MostSamples);
        affordable = Math.Clamp(MostEntries / dimension, FewestSamples, affordable);
        return Math.Min(freedom, affordable - SpareSamples) + SpareSamples;
    }

    /// <summary>Forgets everything, the weights too.</summary>
    public void Reset(Sample start)
    {
        Current.CopyFrom(start);
        _samples.Clear();
        _secants.Clear();
        Array.Fill(_weights, 1);
        Reweigh(_weights);
    }

    /// <summary>Measures lengths as ‖weights∘v‖ from here on.</summary>
    public void Reweigh(ReadOnlySpan<double> weights)
    {
        weights.CopyTo(_weights);
        _rank = 0;
        Current.Residual.CopyTo(_scratch, 0);
        ExpressScratch(Residual);
        for (var k = 0; k < _samples.Count; k++)
        {
            Express(_samples[k], _secants[k]);
        }
    }

    /// <summary>The secant to a sample, which <see cref="Add"/> may then take. Earlier coordinates stay valid.</summary>
    public Secant SecantTo(Sample sample)
    {
        Express(sample, _candidate);
        return _candidate;
    }

    /// <summary>Keeps the sample last passed to <see cref="SecantTo"/>, as the current one or only for its secant.</summary>
    public void Add(Sample sample, bool becomesCurrent)
    {
        var added = _candidate;
        var (copy, spare) = TakeRoom();
        _candidate = spare;
        copy.CopyFrom(sample);
        if (becomesCurrent)
        {
            (copy, Current) = (Current, copy);
            TensorPrimitives.Negate<double>(added.Step, added.Step);
            TensorPrimitives.Negate<double>(added.Change, added.Change);
            foreach (var secant in _secants)
            {
                TensorPrimitives.Add<double>(secant.Step, added.Step, secant.Step);
                TensorPrimitives.Add<double>(secant.Change, added.Change, secant.Change);
            }

            Current.Residual.CopyTo(_scratch, 0);
            ExpressScratch(Residual);
        }

        _samples.Insert(0, copy);
        _secants.Insert(0, added);
        if (Width < Dimension && _rank + DirectionsPerStep > Width)
        {
            Reweigh(_weights);
        }
    }

    /// <summary>Writes the coordinates of the part of a vector that lies in the basis.</summary>
    public void Project(ReadOnlySpan<double> vector, Span<double> coordinates)
    {
        TensorPrimitives.Multiply(vector, _weights, _scratch);
        coordinates.Clear();
        Orthogonal.Split(_basis.AsSpan(0, _rank), _scratch, coordinates, Negligible);
    }

    /// <summary>Writes the vector that has these coordinates.</summary>
    public void Expand(ReadOnlySpan<double> coordinates, Span<double> vector)
    {
        vector.Clear();
        for (var k = 0; k < _rank; k++)
        {
            TensorPrimitives.MultiplyAdd(_basis[k], coordinates[k], vector, vector);
        }

        TensorPrimitives.Divide(vector, _weights, vector);
    }

    private (Sample Sample, Secant Secant) TakeRoom()
    {
        if (_samples.Count < Capacity)
        {
            return (new Sample(Dimension), new Secant(Width));
        }

        var oldest = (_samples[^1], _secants[^1]);
        _samples.RemoveAt(Capacity - 1);
        _secants.RemoveAt(Capacity - 1);
        return oldest;
    }

    private void Express(Sample sample, Secant secant)
    {
        TensorPrimitives.Subtract<double>(sample.Residual, Current.Residual, _scratch);
        var rank = _rank;
        ExpressScratch(secant.Change);
        secant.IsNewDirection = _rank > rank && secant.Change[rank] > Novel * sample.Size;
        TensorPrimitives.Subtract<double>(sample.Point, Current.Point, _scratch);
        ExpressScratch(secant.Step);
    }

    private void ExpressScratch(Span<double> coordinates)
    {
        TensorPrimitives.Multiply<double>(_scratch, _weights, _scratch);
        coordinates.Clear();
        var outside = Orthogonal.Split(_basis.AsSpan(0, _rank), _scratch, coordinates, Negligible);
        if (outside > 0 && _rank < Width)
        {
            _scratch.CopyTo(_basis[_rank] ??= new double[Dimension], 0);
            coordinates[_rank++] = outside;
        }
    }
}

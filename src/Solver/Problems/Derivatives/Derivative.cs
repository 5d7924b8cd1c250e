using LpService.Solver.Numerics.Linear;

namespace LpService.Solver.Problems.Derivatives;

/// <summary>The exact Jacobian of one solve, with the solver of its systems. Neither is built until it is first wanted.</summary>
internal sealed class Derivative
{
    private readonly Lazy<ILinearization> _jacobian;
    private readonly int _dimension;
    private readonly CancellationToken _cancellation;
    private ShiftedSolver? _solver;
    private double[]? _point;
    private bool _isLinearised;

    private Derivative(IMap map, int dimension, CancellationToken cancellation)
    {
        _jacobian = new(() => Linearization.Of(map, dimension)!, LazyThreadSafetyMode.None);
        _dimension = dimension;
        _cancellation = cancellation;
    }

    /// <summary>Whoever moves it directly must call <see cref="Forget"/>.</summary>
    public ILinearization Jacobian => _jacobian.Value;

    /// <summary>Solves (I/stride + I − J)·x = b at the point of the last <see cref="MoveTo"/>.</summary>
    public ShiftedSolver Solver => _solver ??= new ShiftedSolver(Jacobian, _dimension, _cancellation);

    /// <summary>How many Jacobians have been taken.</summary>
    public int Count { get; private set; }

    /// <summary>Null if the map has no derivative to give.</summary>
    public static Derivative? Of(IMap map, int dimension, CancellationToken cancellation) =>
        map is ILinearizable or IJacobianMap or IJacobianProductMap ? new Derivative(map, dimension, cancellation) : null;

    /// <summary>Linearises at x, unless J is already the one there.</summary>
    public void MoveTo(ReadOnlySpan<double> x)
    {
        if (_isLinearised && (Jacobian.IsConstant || x.SequenceEqual(_point)))
        {
            return;
        }

        Forget();
        Jacobian.MoveTo(x, _cancellation);
        if (!Jacobian.IsConstant)
        {
            x.CopyTo(_point ??= new double[_dimension]);
        }

        _isLinearised = true;
        Count++;
    }

    /// <summary>Makes the next <see cref="MoveTo"/> linearise afresh.</summary>
    public void Forget()
    {
        _isLinearised = false;
        _solver?.Refresh();
    }

    /// <summary>product = J·direction.</summary>
    public void Multiply(ReadOnlySpan<double> direction, Span<double> product) => Jacobian.Multiply(direction, product, _cancellation);
}

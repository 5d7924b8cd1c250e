using System.Numerics.Tensors;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Linear.Factors;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear;

/// <summary>
/// Solves a sequence of systems (I/stride + I − J)·x = b, choosing its method by counted work. It begins with a Krylov method on products
/// alone. Only if that is slow does it assemble J and ask what factors would cost, and it takes them once iterating has cost as much.
/// Factors that were dear go on serving as a preconditioner while J and the stride change. What it learns of one system it keeps for the
/// next.
/// </summary>
internal sealed class ShiftedSolver
{
    /// <summary>
    /// Products that a solve may take before J is assembled, and those of them that may pass without the residual halving.
    /// </summary>
    private const int TrialProducts = 80, TrialPatience = 24;

    /// <summary>Once products have proved slow, factors are taken at once if they cost no more than this many.</summary>
    private const int FairProducts = 250;

    /// <summary>Assembling costs some ten products. It may cost this many, or the fixed amount if that is more.</summary>
    private const double AssemblyProducts = 60, LeastAssemblyCost = 1e6;

    /// <summary>The entries of an assembled J: for each unknown, and at least and at most in all.</summary>
    private const long EntriesPerUnknown = 100, EntriesAtLeast = 16_000_000, EntriesAtMost = 20_000_000;

    /// <summary>One attempt at a solve ends after some ten seconds' worth of work, within these numbers of products.</summary>
    private const double MostWork = 3e10, FewestProducts = 300, MostProducts = 5000;

    private const int Patience = 400;

    /// <summary>No factorisation may cost more than some two minutes' worth.</summary>
    private const double MostFactorCost = 4e11;

    /// <summary>Old factors are tried only if new ones cost this many solves.</summary>
    private const int FewestSolvesSaved = 6;

    /// <summary>Steps that may mend what pivots on the diagonal have spoilt.</summary>
    private const int Refinements = 10;

    /// <summary>If they leave this much of the right-hand side, dense factors with pivoting are worth their cost.</summary>
    private const double Spoilt = 0.01;

    /// <summary>Arnoldi steps that are taken to look for growth, even where GMRES is not the method.</summary>
    private const int GrowthSteps = 12;

    private readonly ISquareMatrix _matrix;
    private readonly CancellationToken _cancellation;
    private readonly ShiftedSystem _system;
    private readonly Gmres _gmres;
    private readonly Factoriser _factoriser;
    private BiCgStab? _biCgStab;
    private IFactors? _factors;

    // The shift of the factors, while they are those of the present J.
    private double? _factoredShift;
    private double _mostAssemblyCost = LeastAssemblyCost, _affordable;
    private bool? _multipliesByEntries;
    private bool _usesEntries, _isAssemblyDue = true, _wantsPreconditioner, _needsPivoting;

    // After old factors have failed, they are not tried for some solves, and for twice as many the next time.
    private int _solvesWithoutReuse, _reusePause = 1;

    public ShiftedSolver(ISquareMatrix matrix, int order, CancellationToken cancellation)
    {
        _matrix = matrix;
        _cancellation = cancellation;
        _system = new ShiftedSystem(matrix, order, cancellation);
        _gmres = new Gmres(_system);
        _factoriser = new Factoriser(order, cancellation);
    }

    /// <summary>J, if it has proved worth assembling and can be. Valid until <see cref="Refresh"/>.</summary>
    public CsrMatrix? Entries
    {
        get
        {
            if ((_usesEntries || _multipliesByEntries == true) && _isAssemblyDue)
            {
                var mostCost = Math.Max(_mostAssemblyCost, AssemblyProducts * _matrix.ProductCost);
                _system.Entries = _matrix.TryAssemble(MostEntries(_system.Order), mostCost, _cancellation);
                _system.Work += TrialPatience * _system.ProductCost;
                _isAssemblyDue = false;
            }

            return _system.Entries;
        }
    }

    /// <summary>The cost of all the solves so far.</summary>
    public double Work => _system.Work;

    /// <summary>The most that any one method may cost in a solve. A solve tries up to four.</summary>
    public double WorkLimit { get; set; } = MostFactorCost;

    /// <summary>The factors that the last solve ended with, exact or not, or null if it used products alone.</summary>
    public IFactors? LastFactors { get; private set; }

    /// <summary>If the last solve watched for it, how far it saw an eigenvalue of J reach to the right of 1. Otherwise 0.</summary>
    public double Growth { get; private set; }

    /// <summary>Whether the last solve's factors show that an eigenvalue of J exceeds 1 + 1/stride.</summary>
    public bool IsReversed => LastFactors is { HasNegativeDeterminant: true } && _factoredShift == _system.Shift;

    // GMRES is the method while a product costs more than orthogonalising it does.
    private int AffordableBasis => (int)Math.Min(_gmres.Capacity, _system.ProductCost / (2.0 * _system.Order));

    private double MostIterating =>
        Math.Min(WorkLimit, Math.Clamp(MostWork / _system.StepCost, FewestProducts, MostProducts) * _system.StepCost);

    /// <summary>
    /// For a J that selects among rows, as a policy does: a product computes them all, where the entries hold only those selected. The
    /// first call assembles J, and if that halves the cost of a product, every later J is assembled too.
    /// </summary>
    public void ExpectSelection()
    {
        if (_multipliesByEntries is null)
        {
            _multipliesByEntries = true;
            _multipliesByEntries = Entries is not null && 2 * _system.ProductCost <= _matrix.ProductCost;
        }
    }

    /// <summary>Must be called when J has changed.</summary>
    public void Refresh()
    {
        _isAssemblyDue = true;
        _system.Entries = null;
        _factoredShift = null;
    }

    /// <summary>Returns ‖b − M·x‖/‖b‖, which is above the accuracy if it gave up, and 1 if it got nowhere.</summary>
    /// <param name="stride">Positive, and perhaps infinite.</param>
    /// <param name="right">b.</param>
    /// <param name="solution">Takes x.</param>
    /// <param name="accuracy">The share of b that may be left.</param>
    /// <param name="mostGrowth">If given, it first estimates <see cref="Growth"/>, and gives up if that is more.</param>
    public double Solve(double stride, ReadOnlySpan<double> right, Span<double> solution, double accuracy, double? mostGrowth = null)
    {
        _system.Entries = Entries;
        _system.Pose(1 / stride, right, accuracy);
        LastFactors = null;
        Growth = 0;
        if (mostGrowth is not null && !_system.IsSolved)
        {
            _gmres.Cycle(null, _factors is null ? Math.Max(GrowthSteps, AffordableBasis) : GrowthSteps);
            Growth = _gmres.Growth();
        }

        if (!_system.IsSolved && !(Growth > mostGrowth))
        {
            Escalate();
        }

        DropIfWorse();
        _system.WriteSolution(solution);
        return _system.Error;
    }

    private static long MostEntries(int order) => Math.Clamp(EntriesPerUnknown * order, EntriesAtLeast, EntriesAtMost);

    private void Escalate()
    {
        if (!_usesEntries && TryIterating(null, Math.Min(TrialProducts * _system.StepCost, DenseCost(TrialPatience)), TrialPatience))
        {
            return;
        }

        _usesEntries = true;
        if (Entries is null)
        {
            // At the price of a product for each column, any J can be assembled.
            var cost = DenseCost(_system.Order);
            if (TryIterating(null, Math.Min(cost, MostIterating), Patience) || !TryAssemblingAt(cost))
            {
                Persevere();
                return;
            }
        }

        _affordable = Math.Max(_affordable, FairProducts * _system.StepCost);
        var entries = Entries!;
        var isFinite = entries.Count == 0 || TensorPrimitives.IsFiniteAll<double>(entries.Values.AsSpan(0, entries.Count));
        if (isFinite && !TryOldFactors() && !TryNewFactors())
        {
            IterateOnEntries(entries);
        }
    }

    private double DenseCost(double products) => DenseLu.Cost(_system.Order) + (products * _system.ProductCost);

    private bool TryAssemblingAt(double cost)
    {
        const double Margin = 10;
        _isAssemblyDue = cost <= WorkLimit && _mostAssemblyCost < Margin * cost;
        _mostAssemblyCost = _isAssemblyDue ? Margin * cost : _mostAssemblyCost;
        return Entries is not null;
    }

    private void IterateOnEntries(CsrMatrix entries)
    {
        var mostWork = Math.Min(_factoriser.ForetoldCost, MostIterating);
        if (!_wantsPreconditioner && TryIterating(null, Math.Min(mostWork, FairProducts * _system.StepCost), Patience))
        {
            return;
        }

        // A Krylov method on J alone conserves whatever J does, such as the mass of a distribution. Incomplete factors would not.
        _wantsPreconditioner = true;
        var preconditioner = LastFactors = Dominance.Leaks(entries) ? _factoriser.TryIncomplete(entries, _system.Shift) : null;
        _system.Work += preconditioner?.FactorCost ?? 0;
        if (TryIterating(preconditioner, mostWork, Patience))
        {
            return;
        }

        _affordable = MostFactorCost;
        if (!TryNewFactors())
        {
            Persevere();
        }
    }

    private bool TryIterating(IFactors? preconditioner, double mostWork, int patience)
    {
        const int ShortestBasis = 30;
        DropIfWorse();
        if (_system.IsSolved || AffordableBasis >= Math.Min(ShortestBasis, _system.Order))
        {
            RestartGmres(preconditioner, mostWork);
        }
        else
        {
            (_biCgStab ??= new BiCgStab(_system)).Run(preconditioner, mostWork, patience);
        }

        return _system.IsSolved;
    }

    // Where BiCGStab is erratic, GMRES at least never loses ground.
    private void Persevere()
    {
        DropIfWorse();
        RestartGmres(null, Math.Min(WorkLimit, FewestProducts * _system.StepCost));
    }

    private void RestartGmres(IFactors? preconditioner, double mostWork)
    {
        const double Stagnation = 0.9;
        var end = _system.Work + mostWork;
        for (var before = double.PositiveInfinity; !_system.IsSolved && _system.Work < end && _system.Error < Stagnation * before;)
        {
            before = _system.Error;
            _gmres.Cycle(preconditioner, (int)Math.Min(_gmres.Capacity, Math.Ceiling((end - _system.Work) / _system.StepCost)));
        }
    }

    private bool TryOldFactors()
    {
        if (_factors is null || _factoredShift == _system.Shift)
        {
            return _factors is not null && TrySubstituting(_factors);
        }

        var solves = _factors.FactorCost / (_factors.SolveCost + _system.StepCost);
        if (solves < FewestSolvesSaved || --_solvesWithoutReuse >= 0)
        {
            return false;
        }

        DropIfWorse();
        _gmres.Cycle(LastFactors = _factors, (int)Math.Min(solves, _gmres.Capacity));
        _solvesWithoutReuse = _system.IsSolved ? 0 : _reusePause - 1;
        _reusePause = _system.IsSolved ? 1 : 2 * _reusePause;
        return _system.IsSolved;
    }

    private bool TryNewFactors()
    {
        var entries = Entries!;
        var factors = _needsPivoting
            ? _factoriser.WithPivoting(entries, _system.Shift)
            : _factoriser.TryFactor(entries, _system.Shift, Math.Min(_affordable, WorkLimit));
        if (TryFactors(factors))
        {
            return true;
        }

        if (_factors is not (null or DenseLu) && !(_system.Error < Spoilt) && DenseLu.Cost(_system.Order) <= WorkLimit)
        {
            _needsPivoting = TryFactors(_factoriser.WithPivoting(entries, _system.Shift));
        }

        // If exact factors could not solve it, nothing will.
        return _factors is not null;
    }

    private bool TryFactors(IFactors? factors)
    {
        _factors = factors;
        _biCgStab = factors is null ? _biCgStab : null;
        _factoredShift = factors is null ? null : _system.Shift;
        _system.Work += factors?.FactorCost ?? 0;
        return factors is not null && TrySubstituting(factors);
    }

    private bool TrySubstituting(IFactors factors)
    {
        _system.Restart();
        _system.Precondition(LastFactors = factors, _system.Residual);
        DenseProducts.AddScaled(1, _system.Residual, _system.Solution);
        _system.Measure();
        if (!_system.IsSolved)
        {
            DropIfWorse();
            _gmres.Cycle(factors, Refinements);
        }

        return _system.IsSolved;
    }

    private void DropIfWorse()
    {
        if (!(_system.Error <= 1))
        {
            _system.Restart();
        }
    }
}

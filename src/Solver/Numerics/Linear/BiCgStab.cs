using System.Numerics;
using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Linear.Factors;
using static LpService.Solver.Numerics.Linear.ShiftedSystem;

namespace LpService.Solver.Numerics.Linear;

/// <summary>
/// Van der Vorst's BiCGStab. Its recurrence is short, so it suits products that cost no more than a few passes over a vector, where
/// GMRES would spend its time on its basis.
/// </summary>
internal sealed class BiCgStab(ShiftedSystem system)
{
    /// <summary>
    /// Sleijpen and van der Vorst's floor on the cosine in ω, which keeps the recurrence accurate on spectra that rotate.
    /// </summary>
    private const double LeastCosine = 0.7;

    /// <summary>Below this cosine between the residual and its shadow the recurrence has broken down, and begins again.</summary>
    private const double Breakdown = 1e-13;

    /// <summary>A residual that has grown by this factor has lost too many digits to come back.</summary>
    private const double Hopeless = 1e9;

    private readonly double[] _shadow = system.NewVector(), _direction = system.NewVector();
    private readonly double[] _product = system.NewVector(), _secondProduct = system.NewVector();
    private double[]? _preconditioned;

    /// <summary>Runs until the system is solved, the work is spent, or so many products in a row fail to halve the residual.</summary>
    public void Run(IFactors? preconditioner, double mostWork, int patience)
    {
        var end = system.Work + mostWork;
        var progress = new Progress(system.Error);
        var residual = system.Residual;
        double rho = 0, shadowLength = 0;
        while (!system.IsSolved && system.Work < end && 2 * progress.Waited < patience && system.Error < Hopeless)
        {
            if (!(Math.Abs(rho) > Breakdown * shadowLength * system.Error))
            {
                residual.CopyTo(_shadow, 0);
                residual.CopyTo(_direction, 0);
                shadowLength = system.Error;
                rho = shadowLength * shadowLength;
            }

            var step = Preconditioned(preconditioner, _direction);
            var alpha = rho / system.Multiply(step, _product, _shadow).Along;
            Advance(alpha, step, _product);
            if (system.IsSolved)
            {
                break;
            }

            step = Preconditioned(preconditioner, residual);
            var (along, squares) = system.Multiply(step, _secondProduct, residual);
            var omega = Math.CopySign(Math.Max(Math.Abs(along) / squares, LeastCosine * system.Error / Math.Sqrt(squares)), along);
            var nextRho = Advance(omega, step, _secondProduct);
            var beta = nextRho / rho * (alpha / omega);
            system.Pass(part => Turn(beta, omega, part));
            rho = nextRho;
            progress.Note(system.Error);
        }
    }

    private double[] Preconditioned(IFactors? preconditioner, double[] v)
    {
        if (preconditioner is null)
        {
            return v;
        }

        v.CopyTo(_preconditioned ??= system.NewVector(), 0);
        system.Precondition(preconditioner, _preconditioned);
        return _preconditioned;
    }

    // Returns the new residual's dot product with the shadow.
    private double Advance(double multiple, double[] step, double[] product)
    {
        var (rho, squares) = system.Pass(part => Advance(multiple, step, product, part));
        system.Error = Math.Sqrt(squares);
        return rho;
    }

    // The step may be the residual itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double, double) Advance(double multiple, double[] step, double[] product, Range part)
    {
        Span<Vector<double>> x = Part(system.Solution, part), r = Part(system.Residual, part);
        Span<Vector<double>> s = Part(step, part), w = Part(product, part), shadow = Part(_shadow, part);
        Vector<double> rho = default, squares = default;
        for (var i = 0; i < x.Length; i++)
        {
            x[i] += multiple * s[i];
            var entry = r[i] -= multiple * w[i];
            rho += entry * shadow[i];
            squares += entry * entry;
        }

        return (Vector.Sum(rho), Vector.Sum(squares));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double, double) Turn(double beta, double omega, Range part)
    {
        Span<Vector<double>> p = Part(_direction, part), r = Part(system.Residual, part), w = Part(_product, part);
        for (var i = 0; i < p.Length; i++)
        {
            p[i] = r[i] + (beta * (p[i] - (omega * w[i])));
        }

        return default;
    }
}

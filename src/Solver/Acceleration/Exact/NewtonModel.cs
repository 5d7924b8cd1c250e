using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Linear;
using LpService.Solver.Problems.Derivatives;

namespace LpService.Solver.Acceleration.Exact;

/// <summary>How f departed from its tangent over a step: f(y) − f(x) − J·(y − x).</summary>
/// <param name="Length">Its Euclidean length.</param>
/// <param name="IsOneSided">Whether it is more than rounding, and to one side in every coordinate, as for a convex or a concave f.</param>
internal readonly record struct Bend(double Length, bool IsOneSided);

/// <summary>The point that the methods with exact derivatives have got to, and f's tangent there. They take turns with one.</summary>
/// <param name="space">Where they aim.</param>
/// <param name="derivative">The map's.</param>
/// <param name="negligible">A residual so small that no iterative solve need go below it.</param>
internal sealed class NewtonModel(SearchSpace space, Derivative derivative, double negligible)
{
    /// <summary>A solve that leaves more than this share of its right-hand side has failed.</summary>
    private const double UsefulError = 0.5;

    /// <summary>A solve gains two digits however near the end it is, since the tolerance may be in another norm.</summary>
    private const double CoarsestForNegligible = 0.01;

    /// <summary>A difference of this many roundings of the point is taken for zero.</summary>
    private const double Roundings = 16;

    /// <summary>What the solver spends on an evaluation beside f: for each coordinate, and in all.</summary>
    private const double OverheadPerCoordinate = 30, Overhead = 3000;

    /// <summary>The cost of a Newton step in evaluations is taken to lie between these.</summary>
    private const double LeastStepCost = 8, MostStepCost = 200;

    private double _workAtLastStep;

    public Sample Current { get; } = new(space.Dimension);

    /// <summary>The last solution. The step goes from x to x minus this.</summary>
    public double[] Correction => field ??= new double[space.Dimension];

    /// <summary>The last <see cref="Bend"/>, as a vector.</summary>
    public double[] Departure => field ??= new double[space.Dimension];

    /// <summary>Any call may overwrite it.</summary>
    public double[] Scratch => field ??= new double[space.Dimension];

    public bool IsAffine => derivative.Jacobian.IsConstant;

    /// <summary>The solver for the Jacobian at the current point.</summary>
    public ShiftedSolver Solver
    {
        get
        {
            derivative.MoveTo(Current.Point);
            return derivative.Solver;
        }
    }

    /// <summary>About how many evaluations the last Newton step cost as much as.</summary>
    public int StepCost { get; private set; } = (int)LeastStepCost;

    /// <summary>Whether rounding in f could explain the whole residual.</summary>
    public bool IsAtRounding => Vectors.Largest(Current.Residual) <= Rounding.Allowance(space.Dimension, Current.Magnitude);

    /// <summary>Solves (I/stride + I − J)·correction = right. False if that failed.</summary>
    public bool TrySolve(double stride, ReadOnlySpan<double> right, double accuracy, double? mostGrowth = null)
    {
        accuracy = Math.Max(accuracy, Math.Min(negligible / Current.Size, CoarsestForNegligible));
        return Solver.Solve(stride, right, Correction, accuracy, mostGrowth) <= UsefulError;
    }

    /// <summary>The share of the residual that the last solution leaves only because its stride was finite.</summary>
    public double Leftover(double stride) => Vectors.Length(Correction) / stride / Current.Size;

    /// <summary>product = J·direction at the current point.</summary>
    public void Multiply(ReadOnlySpan<double> direction, Span<double> product)
    {
        derivative.MoveTo(Current.Point);
        derivative.Multiply(direction, product);
    }

    public void Aim(double share = 1)
    {
        space.Aim(Current.Point, -share, Correction);
        var evaluation = derivative.Jacobian.EvaluationCost + (OverheadPerCoordinate * space.Dimension) + Overhead;
        StepCost = (int)Math.Clamp((derivative.Solver.Work - _workAtLastStep) / evaluation, LeastStepCost, MostStepCost);
        _workAtLastStep = derivative.Solver.Work;
    }

    /// <summary>Compares a finite sample with what the tangent foretold of it.</summary>
    public Bend Compare(Sample latest)
    {
        if (IsAffine)
        {
            return default;
        }

        TensorPrimitives.Subtract<double>(latest.Point, Current.Point, Scratch);
        Multiply(Scratch, Departure);
        TensorPrimitives.Subtract<double>(Scratch, Departure, Departure);
        TensorPrimitives.Subtract<double>(latest.Residual, Current.Residual, Scratch);
        TensorPrimitives.Subtract<double>(Departure, Scratch, Departure);
        var rounding = Roundings * Math.Max(latest.RoundingError, Current.RoundingError);
        var isAbove = TensorPrimitives.Max<double>(Departure) > rounding;
        var isBelow = TensorPrimitives.Min<double>(Departure) < -rounding;
        return new Bend(Vectors.Length(Departure), isAbove != isBelow);
    }
}

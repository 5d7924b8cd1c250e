using LpService.Solver.Expressions.Evaluation;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Jacobians;
using LpService.Solver.Expressions.Tangents;
using LpService.Solver.Numerics.Sparse;
using LpService.Solver.Problems.Derivatives;

namespace LpService.Solver.Expressions;

/// <summary>The exact Jacobian of an expression. It shares the expression's plans and constants, and owns all else.</summary>
internal sealed class ExpressionLinearization(
    TangentPlan plan, ConstantStore constants, int dimension, double evaluationCost) : ILinearization
{
    private readonly PointEvaluator _slopes = new(plan.Slopes, dimension, constants);
    private double[] _direction = [], _product = [];
    private Tape? _productTape;
    private JacobianAssembler? _assembler;

    // Both also copy a vector in and a vector out.
    public double EvaluationCost { get; } = evaluationCost + (2.0 * dimension);

    public double ProductCost { get; } = plan.Product.Cost + (2.0 * dimension);

    public bool IsConstant { get; } = plan.IsConstant;

    public void MoveTo(ReadOnlySpan<double> x, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, dimension);
        _slopes.Run(x, cancellationToken);
    }

    public void Multiply(ReadOnlySpan<double> direction, Span<double> product, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(direction.Length, dimension);
        var tape = _productTape ?? PrepareProduct();
        direction.CopyTo(_direction);
        tape.Run(cancellationToken);
        _product.CopyTo(product);
    }

    public CsrMatrix? TryAssemble(AssemblyBudget budget, CancellationToken cancellationToken) =>
        (_assembler ??= PrepareAssembler()).TryAssemble(budget, cancellationToken);

    private Tape PrepareProduct()
    {
        _direction = new double[dimension];
        _productTape = new Tape(plan.Product, node => node.Stage == Stage.Direction ? _direction : _slopes[node]);
        _product = _productTape[plan.Result];
        return _productTape;
    }

    private JacobianAssembler PrepareAssembler()
    {
        var stored = plan.Product.Given.ToHashSet();
        return new JacobianAssembler(plan.Result, dimension, node => stored.Contains(node) ? _slopes[node] : null);
    }
}

using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>a·x ≤ b.</summary>
internal sealed class PolytopeSet(PolytopeShape shape) : ConvexSet
{
    private readonly Polyhedron _constraints = shape.Constraints;
    private readonly PolyhedronProjector _projector = new(shape.Constraints);
    private readonly WorkBudget _budget = new(0);
    private VertexWalk? _walk;

    public override double[] Lower => _constraints.Lower;

    public override double[] Upper => _constraints.Upper;

    public override double[] Centre => shape.Centre;

    public override bool IsBox => _constraints.Rows.Count == 0;

    public override IReadOnlyList<double[]> FlatNormals => shape.FlatNormals;

    public override bool Contains(ReadOnlySpan<double> x) => _constraints.Contains(x);

    public override bool Escapes(ReadOnlySpan<double> point, ReadOnlySpan<double> image) =>
        _constraints.IsBeyond(image, Rounding.Allowance(Dimension, Vectors.Largest(point, image)));

    public override bool Separate(ReadOnlySpan<double> x, Span<double> normal) =>
        _constraints.SeparateByRow(x, normal) || BoxSet.Separate(Lower, Upper, x, normal);

    public override void Project(Span<double> x) => _projector.Project(x, null, Centre);

    public override void Project(Span<double> x, Metric metric) => _projector.Project(x, metric, Centre);

    public override void Minimise(ReadOnlySpan<double> direction, Span<double> x)
    {
        // Measuring the polytope took 2d such programs within this budget.
        _budget.Left = WorkBudget.Standard;
        _walk ??= new(shape.Rows, Centre, _budget);
        _walk.Minimise(direction);
        _walk.Point.CopyTo(x);
        Project(x);
    }
}

using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Graph;

/// <summary>
/// A constant whose rounded value the compiler acted on: it chose a branch, a size, a mask or an index by it. The graph is the
/// formula in exact arithmetic only if each such node has exactly these values in exact arithmetic.
/// </summary>
internal sealed record Decision(Node Node, double[] Values);

/// <summary>
/// A compiled formula. Only literals, parameters and what follows from them without rounding are <see cref="Literal"/>s: any other
/// constant is a node of <see cref="Stage.Constant"/>. Each NumPy function is lowered by an identity of exact arithmetic.
/// </summary>
internal sealed record ExpressionGraph(SourceText Source, Node Point, Node Result, IReadOnlyList<Decision> Decisions);

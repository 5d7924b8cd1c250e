using LpService.Solver;

// A plain delegate, with every default.
var cosine = FixedPoint.Solve(new Problem(x => [Math.Cos(x[0])], Domain.Box(1, 0, 1)));
Console.WriteLine(FormattableString.Invariant($"cos x = x at {cosine.Point![0]:F9}"));

// An expression on a simplex. The promised factor turns a residual into a bound on the error.
var pageRank = new Problem(Expression.Compile("0.85 * roll(x, 1) + [0.15, 0, 0]", dimension: 3), Domain.Simplex(3))
{
    Norm = new NormPromise { P = 4, Factor = 0.85 },
};
var ranks = FixedPoint.Solve(pageRank, new SolverOptions { DistanceTolerance = 1e-9 });
Console.WriteLine(ranks.Summary);

// A step has no fixed point. The answer is a pair of points that proves the promise false...
var step = new Problem(x => [x[0] > 0.3 ? 0 : 1], Domain.Box(1, 0, 1));
var refuted = FixedPoint.Solve(step);
Console.WriteLine($"{refuted.Outcome}: {refuted.ContractionViolation!.X[0]} and {refuted.ContractionViolation.Y[0]}");

// ...but it has an expected fixed point: a distribution around the jump.
var mixed = FixedPoint.Solve(step with { Operators = OperatorSet.Polynomial(1) });
Console.WriteLine(FormattableString.Invariant($"{mixed.Outcome} with mean {mixed.Point![0]:F6}"));

using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration.Exact;

/// <summary>
/// <see cref="ProximalPoint"/> with exact derivatives: it keeps a bound b on the least fixed point of a rising iteration, and solves
/// r(x) + (x − b)/τ = 0 by Newton's method. That is policy iteration on a discounted game, so no policy can be singular. Where f is convex,
/// as it is with one player, every step gives a new bound.
/// </summary>
internal sealed class ProximalNewton(SearchSpace space, NewtonModel model, PlainSteps plain)
{
    /// <summary>
    /// τ at first, and what it is multiplied by when it is what holds the bound back, or divided by when the steps cycle.
    /// </summary>
    private const double FirstStride = 30, Gain = 10, Loss = 5;

    /// <summary>
    /// τ holds the bound back while a problem's solution keeps this share of the residual. Rounding times τ overshoots for good.
    /// </summary>
    private const double SmallLeftover = 0.01;

    /// <summary>An error in a solve is multiplied by up to τ where the game can stand still.</summary>
    private const double Accuracy = 1e-6;

    /// <summary>Steps on one problem, other than those that improve a policy, before τ is shortened.</summary>
    private const int StepsPerProblem = 6;

    /// <summary>
    /// What may be spent without the residual halving, and the prices of a step that improves the policy, any other, and a failure.
    /// </summary>
    private const int Patience = 2000, ImprovingPrice = 1, OtherPrice = 25, FailurePrice = 600;

    /// <summary>Runs until it stalls, or meets a Jacobian for which the condition fails.</summary>
    /// <param name="sign">1 if the iteration rises, and −1 if it falls.</param>
    /// <param name="holds">Asked before each step.</param>
    public IEnumerable<PointSource> Run(int sign, Func<bool> holds)
    {
        var current = model.Current;
        var bound = new MonotoneBound(current, sign);
        var progress = new Progress(current.Size);
        double stride = FirstStride, sizeAtBound = current.Size;
        for (int spent = 0, steps = 0; spent < Patience && stride > 1 && current.Size > 0 && holds();)
        {
            TensorPrimitives.Subtract<double>(current.Point, bound.Point, model.Scratch);
            TensorPrimitives.MultiplyAdd<double>(model.Scratch, 1 / stride, current.Residual, model.Scratch);
            if (!model.TrySolve(stride, model.Scratch, Accuracy))
            {
                stride /= Loss;
                spent += FailurePrice;
                continue;
            }

            model.Aim();
            yield return PointSource.Newton;
            if (!space.Latest.IsFinite)
            {
                yield break;
            }

            var isImproving = model.Compare(space.Latest).IsOneSided;
            current.CopyFrom(space.Latest);
            spent += isImproving ? ImprovingPrice : model.IsAtRounding ? FailurePrice : OtherPrice;
            TensorPrimitives.Subtract<double>(current.Point, bound.Point, model.Scratch);
            var leftover = Vectors.Length(model.Scratch) / stride / sizeAtBound;
            if (!bound.TryRaise(current))
            {
                steps += isImproving ? 0 : 1;
                stride /= !isImproving && steps % StepsPerProblem == 0 ? Loss : 1;
                continue;
            }

            stride = leftover > SmallLeftover && steps < StepsPerProblem ? Math.Min(Gain * stride, Rounding.LongestStride) : stride;
            steps = 0;
            spent = progress.Note(current.Size) ? 0 : spent;

            // Plain steps carry the rise to states that the policy does not yet connect with it.
            var isSpreading = isImproving && progress.Waited > 0 && ProximalPoint.Moves(current, sign);
            foreach (var source in isSpreading ? plain.TakeUnchecked(model.StepCost) : [])
            {
                yield return source;
            }

            if (isSpreading)
            {
                bound.TryRaise(current);
            }

            sizeAtBound = current.Size;
        }
    }
}

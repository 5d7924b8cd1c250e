using LpService.Solver.Acceleration;
using LpService.Solver.Acceleration.Exact;

namespace LpService.Solver.Search;

/// <summary>
/// The steps of the schedule that use exact derivatives. For a large sparse map they go first. A secant step costs one evaluation where
/// a Newton step costs many, so secants go first where their own work is small: with few variables, or beside a costly f. They are
/// overtaken if they prove slow.
/// </summary>
internal sealed class ExactSchedule(SolveContext context, SearchSpace space)
{
    /// <summary>Up to this many variables, secants go first.</summary>
    private const int FewVariables = 100;

    /// <summary>From this cost of f for each variable on, which is that of a full window's algebra, they go first too.</summary>
    private const double CostlyPerVariable = 500;

    /// <summary>Evaluations that they get before the first attempt to overtake them. Each later one comes after as many again.</summary>
    private const int HeadStartIfFew = 16, HeadStartIfCostly = 100;

    /// <summary>
    /// A Bellman operator's discount is the same at every point. Its rate may change by this share, for rounding and holding times.
    /// </summary>
    private const double RateChange = 0.1;

    /// <summary>A large linear system is solved to no less than this share of the tolerance.</summary>
    private const double NegligibleShare = 0.1;

    /// <summary>Plain steps that may still gain once the residual is down to rounding.</summary>
    private const int SettlingSteps = 200;

    private NewtonModel Model =>
        field ??= new NewtonModel(space, context.Derivative!, HasFewVariables ? 0 : NegligibleShare * context.Options.Tolerance);

    private PlainSteps Plain => field ??= new PlainSteps(space, Model.Current);

    private Discounting Discounting => field ??= new Discounting(Model);

    private PolicyIteration Policies => field ??= new PolicyIteration(space, Model, Plain);

    private ImplicitEuler Flow => field ??= new ImplicitEuler(space, Model, Plain);

    private bool HasFewVariables => space.Dimension <= FewVariables;

    private bool DoSecantsLead => HasFewVariables || context.Derivative!.Jacobian.EvaluationCost >= CostlyPerVariable * space.Dimension;

    private bool IsAtRounding => context.IsAtRounding(context.Evaluator.Best);

    /// <summary>What runs before any secant.</summary>
    /// <param name="start">The first finite evaluation.</param>
    /// <param name="isMonotone">Whether the iteration may be heading for the nearest of a continuum of fixed points.</param>
    /// <param name="isNonexpansive">Whether that is promised.</param>
    public IEnumerable<PointSource> Open(Sample start, bool isMonotone, bool isNonexpansive) =>
        HasFewVariables && !isMonotone ? [] : Opening(start, isMonotone, isNonexpansive).SelectMany(step => step);

    /// <summary>
    /// Runs a method of secants, and now and then tries to finish from where it has got to. If that fails, it goes on as it was.
    /// </summary>
    /// <param name="secants">The method.</param>
    /// <param name="current">Where it has got to.</param>
    /// <param name="seemsNonexpansive">Whether the map may be a Bellman operator.</param>
    public IEnumerable<PointSource> Overtake(IEnumerable<PointSource> secants, Func<Sample> current, Func<bool> seemsNonexpansive)
    {
        var made = 0;
        long due = HasFewVariables ? HeadStartIfFew : HeadStartIfCostly;
        foreach (var source in secants)
        {
            if (++made == due && DoSecantsLead && !IsAtRounding)
            {
                due *= 2;
                double[] target = [.. space.Target];
                foreach (var attempt in Finishing(current(), seemsNonexpansive()).SelectMany(step => step))
                {
                    yield return attempt;
                }

                target.CopyTo(space.Target, 0);
            }

            yield return source;
        }
    }

    /// <summary>Makes for a fixed point near a sample, stable or not.</summary>
    public IEnumerable<PointSource> FindRoot(Sample from) => From(from, new DampedNewton(space, Model).Run());

    /// <summary>Whole Newton steps, for when following the iteration has failed and any fixed point will do.</summary>
    public IEnumerable<PointSource> Rescue(Sample from) => IsAtRounding ? [] : From(from, Policies.Run(() => true, isQuick: true));

    private IEnumerable<IEnumerable<PointSource>> Opening(Sample start, bool isMonotone, bool isNonexpansive)
    {
        yield return From(start, Plain.WhileFast());
        var opening = Model.IsAffine ? start : Model.Current.Copy();
        if (Model.IsAffine || (isNonexpansive && context.Norm.Promise.Factor < 1))
        {
            yield return Policies.Run(() => true);
        }
        else if (Discounting.Rate() is { } rate)
        {
            yield return rate > 0 || !(isMonotone || DoSecantsLead) ? IteratePolicies(rate) : [];
            if (isMonotone && !IsAtRounding && Discounting.Rate() == 0)
            {
                var sign = ProximalPoint.Moves(start, 1) ? 1 : -1;
                yield return From(opening, new ProximalNewton(space, Model, Plain).Run(sign, () => Discounting.Rate() is not null));
            }
        }

        if (!DoSecantsLead && !IsAtRounding)
        {
            // Where cuts are sure to do the job, the flow is not followed through every kink.
            var hasRival = isNonexpansive && context.Norm.EvenExponent is not null && space.Dimension <= context.Options.MaxCoefficients;
            yield return From(opening, Flow.Run(isQuick: hasRival));
        }

        yield return Settle();
    }

    private IEnumerable<IEnumerable<PointSource>> Finishing(Sample from, bool seemsNonexpansive)
    {
        Model.Current.CopyFrom(from);
        if (Model.IsAffine)
        {
            yield return Policies.Run(() => true);
        }
        else if (seemsNonexpansive && Discounting.Rate() is { } rate && (rate > 0 || !HasFewVariables))
        {
            yield return IteratePolicies(rate);
        }

        yield return IsAtRounding ? Settle() : From(from, Flow.Run(isQuick: true));
    }

    private IEnumerable<PointSource> IteratePolicies(double rate) =>
        Policies.Run(() => Discounting.Rate() is { } next && Math.Abs(next - rate) <= RateChange * rate);

    private IEnumerable<PointSource> Settle() =>
        IsAtRounding ? From(space.Copy(context.Evaluator.Best), Plain.TakeUnchecked(SettlingSteps)) : [];

    private IEnumerable<PointSource> From(Sample from, IEnumerable<PointSource> method)
    {
        Model.Current.CopyFrom(from);
        foreach (var source in method)
        {
            yield return source;
        }
    }
}

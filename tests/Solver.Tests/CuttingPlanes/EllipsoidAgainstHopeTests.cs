
namespace LpService.Solver.Tests;

public class EllipsoidAgainstHopeTests
{
    [Theory]
    [InlineData("chicken")]
    [InlineData("Shapley")]
    [InlineData("pennies")]
    public void It_finds_a_correlated_equilibrium(string name)
    {
        double[][][] payoffs = name switch
        {
            "chicken" => [[[0, 7], [2, 6]], [[0, 7], [2, 6]]],
            "Shapley" => [[[0, 1, 0], [0, 0, 1], [1, 0, 0]], [[0, 0, 1], [1, 0, 0], [0, 1, 0.5]]],
            _ => [[[2, -1], [-1, 1]], [[-2, 1], [1, -1]]],
        };
        var game = new Game(payoffs);

        var mixture = EllipsoidAgainstHope.Solve(game, game.Deviations.Length, radius: 1, tolerance: 1e-9);

        Assert.True(mixture.Converged);
        Assert.Equal(1, mixture.Support.Sum(member => member.Weight), 1e-12);
        Assert.All(game.Deviations, deviation =>
            Assert.InRange(
                mixture.Support.Sum(member => member.Weight * game.Gain(deviation, member.Response)), double.NegativeInfinity, 1e-9));
        if (name == "pennies")
        {
            Assert.Equal(0.16, mixture.Support.Where(member => member.Response is [0, 0]).Sum(member => member.Weight), 1e-7);
        }
    }

    [Fact]
    public void An_oracle_whose_responses_are_not_good_enough_is_not_believed()
    {
        var mixture = EllipsoidAgainstHope.Solve(new Fixed([1, 0]), 2, 1);

        Assert.False(mixture.Converged);
        Assert.Equal(1, mixture.Gap, 1e-6);
    }

    [Fact]
    public void The_query_limit_is_exact() => Assert.Equal(2, EllipsoidAgainstHope.Solve(new Fixed([1, 0]), 2, 1, maxQueries: 2).Queries);

    [Fact]
    public void An_answer_of_the_wrong_length_is_an_error() =>
        Assert.Throws<InvalidOperationException>(() => EllipsoidAgainstHope.Solve(new Fixed([1]), 2, 1));

    private sealed class Fixed(double[] payoff) : ISemiSeparationOracle<int>
    {
        public OracleAnswer<int> Query(ReadOnlySpan<double> y) => new GoodEnoughResponse<int>(0, payoff);
    }

    // payoffs[player][own action][other's action]. y ≥ 0 weighs the deviations, and some pure profile always makes their sum unprofitable.
    private sealed class Game(double[][][] payoffs) : ISemiSeparationOracle<int[]>
    {
        private readonly int[] _actions = [.. Enumerable.Range(0, payoffs[0].Length)];

        public (int Player, int From, int To)[] Deviations => field ??=
            [.. from player in Enumerable.Range(0, 2) from a in _actions from b in _actions where a != b select (player, a, b)];

        public double Gain((int Player, int From, int To) deviation, int[] profile) => profile[deviation.Player] != deviation.From
            ? 0
            : payoffs[deviation.Player][deviation.To][profile[1 - deviation.Player]]
                - payoffs[deviation.Player][deviation.From][profile[1 - deviation.Player]];

        public OracleAnswer<int[]> Query(ReadOnlySpan<double> y)
        {
            var weights = y.ToArray();
            if (Array.FindIndex(weights, weight => weight < 0) is var negative and >= 0)
            {
                return new Separation<int[]>([.. weights.Select((_, k) => k == negative ? 1.0 : 0)], -weights[negative]);
            }

            var profile = _actions.SelectMany(a => _actions.Select(b => new[] { a, b }))
                .MinBy(candidate => Deviations.Select((deviation, k) => weights[k] * Gain(deviation, candidate)).Sum())!;
            return new GoodEnoughResponse<int[]>(profile, [.. Deviations.Select(deviation => Gain(deviation, profile))]);
        }
    }
}

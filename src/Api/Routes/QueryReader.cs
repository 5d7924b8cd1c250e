using System.Globalization;
using LpService.Api.Jobs.Wire;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LpService.Api.Routes;

/// <summary>Reads query values, and gathers every fault by name. An empty value counts as none.</summary>
internal sealed class QueryReader
{
    private readonly Dictionary<string, string[]> _errors = [];

    public ValidationProblem? Problem => _errors.Count == 0 ? null : JobProblems.BadFields(_errors);

    public int? Integer(string name, string? text, int least) => Read<int>(
        name,
        text,
        value => long.TryParse(value, CultureInfo.InvariantCulture, out var number) && number >= least
            ? int.CreateSaturating(number)
            : null,
        $"Give a whole number of at least {least}.");

    public T? Choice<T>(string name, string? text)
        where T : struct, Enum => Read<T>(
        name,
        text,
        value => value.All(char.IsLetter) && Enum.TryParse<T>(value, ignoreCase: true, out var choice) ? choice : null,
        $"Give one of {string.Join(", ", Enum.GetValues<T>().Select(value => WireJson.Name(value)))}.");

    public T? Read<T>(string name, string? text, Func<string, T?> parse, string advice)
        where T : struct
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        var value = parse(text);
        if (value is null)
        {
            _errors[name] = [advice];
        }

        return value;
    }
}

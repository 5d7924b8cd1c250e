using System.Text.Json;
using LpService.Api.Parsing;

namespace LpService.Api.Admission.Binding;

/// <summary>An object in a request. The names that are asked for are the known ones, and whatever is left over is refused.</summary>
internal sealed class Fields
{
    private readonly Field _owner;
    private readonly Dictionary<string, JsonElement> _values;
    private readonly List<string> _known = [];
    private readonly HashSet<string> _repeated;

    public Fields(Field owner, StringComparer names)
    {
        (_owner, _values, _repeated) = (owner, new(names), new(names));
        foreach (var property in owner.Value.EnumerateObject())
        {
            if (ReadName(property) is not { } name)
            {
                owner.Refuse($"A name in this object is broken. {Field.BrokenUnicode}");
                break;
            }

            if (!_values.TryAdd(name, property.Value))
            {
                _repeated.Add(name);
            }
        }
    }

    public FaultList Faults => _owner.Faults;

    /// <summary>Every field, for an object whose names are the user's own.</summary>
    public IEnumerable<(string Name, Field Field)> All => _values.Select(entry => (entry.Key, Open(entry.Key, entry.Value)));

    /// <summary>The field, or null if it is left out or null.</summary>
    public Field? Optional(string name)
    {
        _known.Add(name);
        return _values.TryGetValue(name, out var value) && Open(name, value) is { Value.ValueKind: not JsonValueKind.Null } field
            ? field
            : null;
    }

    public Field? Required(string name, string advice)
    {
        var field = Optional(name);
        if (field is null)
        {
            _owner.Faults.Add(PathOf(name), $"Required: {advice}.");
        }

        return field;
    }

    /// <summary>Reads the field that says what kind of object this is.</summary>
    public string? Type(params string[] types) => Required("type", $"one of {string.Join(", ", types)}")?.Word(types);

    /// <param name="homes">Where names that are not known here do belong.</param>
    public void RefuseTheRest(IReadOnlyDictionary<string, string>? homes = null)
    {
        foreach (var name in _values.Keys.Except(_known, _values.Comparer).Take(FaultList.MostPerSection))
        {
            var advice = homes?.GetValueOrDefault(name) is { } home
                ? $"It belongs inside '{home}'."
                : $"The nearest known one is '{Spelling.Nearest(name, _known)}'.";
            _owner.Faults.Add(PathOf(name), $"Unknown field. {advice} The fields here are {string.Join(", ", _known)}.");
        }
    }

    private static string? ReadName(JsonProperty property)
    {
        try
        {
            return property.Name.Trim();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private Field Open(string name, JsonElement value)
    {
        var field = new Field(value, PathOf(name), _owner.Faults);
        if (_repeated.Contains(name))
        {
            field.Refuse($"The field '{Spelling.Shorten(name)}' is repeated. Give it once.");
        }

        return field;
    }

    private string PathOf(string name) => (_owner.Path == FaultList.Body ? "" : $"{_owner.Path}.") + Spelling.Shorten(name);
}

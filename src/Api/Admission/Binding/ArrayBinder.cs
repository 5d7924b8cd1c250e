using System.Text.Json;
using LpService.Api.Parsing;
using LpService.Api.Parsing.Arrays;
using LpService.Api.Requests.Arrays;
using LpService.Api.Settings;

namespace LpService.Api.Admission.Binding;

/// <summary>Reads the points and parameters of one request, from its JSON or from the files that came with it.</summary>
internal sealed class ArrayBinder(IReadOnlyList<UploadedArray> uploads, RequestLimits limits)
{
    /// <summary>What the name of a parameter's file begins with.</summary>
    public const string ParameterPrefix = "parameters.";

    private readonly Allowance _allowance = new(limits.UnpackedBytes);

    public IEnumerable<UploadedArray> UploadedParameters =>
        uploads.Where(upload => upload.Part.StartsWith(ParameterPrefix, StringComparison.Ordinal));

    /// <summary>Null if there is neither such a field nor such a file.</summary>
    public GivenPoint? ReadPoint(Fields fields, string name)
    {
        var field = fields.Optional(name);
        var upload = uploads.FirstOrDefault(upload => upload.Part == name);
        if (field is null)
        {
            return upload is null ? null : new(name, upload);
        }

        return new(name, IsLeftToFile(field, name, upload is not null) ? upload : NestedArray.ReadPoint(field));
    }

    /// <param name="owner">The object that may have a field parameters.</param>
    /// <param name="files">The uploaded ones among them.</param>
    public SortedDictionary<string, RequestArray>? ReadParameters(Fields owner, IEnumerable<UploadedArray> files)
    {
        var parameters = new SortedDictionary<string, RequestArray>(StringComparer.Ordinal);
        foreach (var file in files)
        {
            parameters[file.Part[ParameterPrefix.Length..]] = file;
        }

        if (owner.Optional("parameters")?.Object(StringComparer.Ordinal) is not { } fields)
        {
            return parameters.Count > 0 ? parameters : null;
        }

        var most = owner.Faults.Count + FaultList.MostPerSection;
        foreach (var (name, field) in fields.All.TakeWhile(_ => owner.Faults.Count < most))
        {
            if (!IsLeftToFile(field, ParameterPrefix + name, parameters.ContainsKey(name)) && ReadParameter(field) is { } value)
            {
                parameters[name] = value;
            }
        }

        return parameters;
    }

    /// <summary>A stored request has a note in the place of each file, and may be posted again with the files.</summary>
    private static bool IsLeftToFile(Field field, string part, bool hasFile)
    {
        var isNote = field.Value.ValueKind == JsonValueKind.Object
            && new Field(field.Value, field.Path, new()).Object()!.Optional(RequestArrayConverter.UploadField) is not null;
        if (isNote != hasFile)
        {
            field.Refuse(isNote
                ? $"Stands for a file. Upload that again, as the part '{Spelling.Shorten(part)}'."
                : "Is given both here and as a file. Leave one out.");
        }

        return isNote || hasFile;
    }

    private static double[]? ReadList(Field? field) =>
        field is { Value.ValueKind: JsonValueKind.Array } && field.Value.GetArrayLength() == 0 ? [] : field?.Vector();

    private static int[]? ReadIndices(Field? field)
    {
        if (ReadList(field) is not { } numbers)
        {
            return null;
        }

        if (Array.FindIndex(numbers, number => !double.IsInteger(number) || number is < 0 or > int.MaxValue) is >= 0 and var odd)
        {
            field!.Refuse($"At [{odd}]: Must be a whole number from 0 to {int.MaxValue}.");
            return null;
        }

        return Array.ConvertAll(numbers, number => (int)number);
    }

    private RequestArray? ReadParameter(Field field)
    {
        try
        {
            RequestArray? array = field.Value.ValueKind == JsonValueKind.Object ? ReadSparse(field) : NestedArray.ReadParameter(field);
            array?.ToParameter();
            return array;
        }
        catch (ArrayTooLargeException error)
        {
            field.Refuse($"{error.Message} The limit is {RequestLimits.Setting(nameof(RequestLimits.UnpackedBytes))}.");
        }
        catch (ArgumentException error)
        {
            field.Refuse(error.Message);
        }

        return null;
    }

    private SparseArray? ReadSparse(Field field)
    {
        var fields = field.Object()!;
        var sides = fields.Required("shape", "[rows, columns], since an object stands for a sparse matrix");
        var shape = ReadIndices(sides);
        var row = ReadIndices(fields.Required("row", "the row of each entry, from 0"));
        var column = ReadIndices(fields.Required("col", "the column of each entry, from 0"));
        var data = ReadList(fields.Required("data", "the value of each entry"));
        fields.RefuseTheRest();
        if (shape is { Length: not 2 })
        {
            sides!.Refuse("Must be two numbers: [rows, columns].");
        }

        if (shape is not [var rows, var columns] || row is null || column is null || data is null)
        {
            return null;
        }

        SparseFormats.TakeSides(_allowance, rows, columns);
        return new(new(rows, columns, row, column, data));
    }
}

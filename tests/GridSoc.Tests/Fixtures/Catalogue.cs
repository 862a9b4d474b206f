using System.Globalization;
using System.Reflection;
using GridSoc.Diagnostics;

namespace GridSoc.Tests.Fixtures;

/// <summary>All that GridSoc can say.</summary>
internal static class Catalogue
{
    public static readonly MethodInfo[] Methods =
    [
        .. typeof(Messages)
            .GetMethods(BindingFlags.Public | BindingFlags.Static)
            .Where(method =>
                method.Name is not (nameof(Messages.Some) or nameof(Messages.Joined) or nameof(Messages.Percent))
            ),
    ];

    /// <summary>Each message, with 7 for every argument.</summary>
    public static Diagnostic[] Samples() =>
        [.. Methods.Select(method => (Diagnostic)method.Invoke(null, [.. method.GetParameters().Select(Seven)]))];

    private static object Seven(ParameterInfo parameter)
    {
        Type type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        return type == typeof(Diagnostic)
            ? Messages.Verbatim("7")
            : Convert.ChangeType("7", type, CultureInfo.InvariantCulture);
    }
}

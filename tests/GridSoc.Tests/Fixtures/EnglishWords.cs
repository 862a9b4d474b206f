using System.Text.RegularExpressions;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Engine.Jobs.Ipcc;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Sites;
using GridSoc.Engine.Text;
using GridSoc.Geo.Alignment;
using GridSoc.Reporting;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Ipcc;
using GridSoc.Science.Saturation;
using GridSoc.Science.SpatialErrors;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace GridSoc.Tests.Fixtures;

/// <summary>The keys that the Chinese words must have, found in the source and the page's templates.</summary>
internal static class EnglishWords
{
    public static string[] All() => [.. InSource().Concat(InTemplates()).Concat(Terms()).Distinct()];

    private static IEnumerable<string> InSource() =>
        Repo.Sources(Repo.At("src"))
            .Order(StringComparer.Ordinal)
            .SelectMany(file =>
                CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: file).GetRoot().DescendantNodes()
            )
            .OfType<InvocationExpressionSyntax>()
            .Where(call => call.Expression.ToString() is "Tr" or "Words.Tr")
            .Select(call => KeyOf(call.ArgumentList.Arguments.Single().Expression));

    private static IEnumerable<string> InTemplates() =>
        Repo.Sources(Repo.At("src"), "*.sbnhtml")
            .Order(StringComparer.Ordinal)
            .SelectMany(file => Regex.Matches(File.ReadAllText(file), @"\btr ""((?:\\.|[^""\\])*)"""))
            .Select(call => Regex.Unescape(call.Groups[1].Value));

    /// <summary>What is passed to <c>Words.Term</c>.</summary>
    private static IEnumerable<string> Terms() =>
        [
            .. NamesOf<LandType>(),
            .. NamesOf<Stock>(),
            .. NamesOf<RothCLand>(),
            .. NamesOf<CorrelationShape>(),
            .. NamesOf<Resampling>(),
            Zone.Region,
            Zone.GroupLevel,
            Zone.Total,
            "mostly floored",
            "mostly extrapolated",
            .. JobTypes
                .All.SelectMany(job => job.Inputs.Concat(job.LandInputs))
                .SelectMany(input => input.Kinds)
                .Select(kind => kind.Key.Replace('_', ' ')),
            .. "spin-up warm-up fallback error add multiply low high fraction factor classes day month yr".Split(' '),
            FlagBit.Filled(1).Label,
            .. JobTypes.All.Select(job => job.Title),
            .. NamesOf<LandCategory>(),
            .. NamesOf<ClimateZone>()
                .Concat(NamesOf<SoilClass>())
                .Concat(IpccTables.Defaults.SelectMany(row => new[] { row.Factor, row.Level }))
                .Select(name => name.Replace('_', ' ')),
            .. KindOfLand.Bits.Select(bit => bit.Label),
            RothCProducts.ManureBit.Label,
            RothCInputs.Manure.UnitDoubt,
            .. "history,gain,added input,temperature add,precipitation multiply,pet multiply".Split(','),
            .. JobTypes.All.SelectMany(job => TextsOf(RunKeys.Of(job))),
            .. JobTypes.All.SelectMany(job => job.Quantities).Select(quantity => quantity.Title),
            CroplandKinds.Irrigation.UnitDoubt,
            .. SiteTable.Drivers.Select(driver => driver.Title),
            .. DynamicsModel.All.Select(model => model.Title),
            .. Practice.All.SelectMany(practice => new[] { practice.Title, practice.CalibratedOn }),
            .. TreatmentClass.All.Select(treatment => treatment.Title),
            TreatmentClass.CalibratedOn,
            .. SaturationMaps
                .QualityBits.Concat(SaturationMaps.ScenarioBits)
                .Concat(RothCProducts.QualityBits)
                .Select(bit => bit.Label),
        ];

    private static IEnumerable<string> TextsOf(Key[] keys) =>
        keys.SelectMany(key => TextsOf(key.Keys).Concat([key.Title, key.Help])).Where(text => text != "");

    private static IEnumerable<string> NamesOf<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(Names.Of);

    /// <summary>A sum of plain and interpolated parts would be filled before it is looked up, so it is refused.</summary>
    private static string KeyOf(ExpressionSyntax text)
    {
        ExpressionSyntax[] parts = [.. PartsOf(text)];
        if (parts.All(part => part is LiteralExpressionSyntax))
            return string.Concat(parts.Select(part => part.GetFirstToken().ValueText));
        Assert.True(
            parts.All(part => part is InterpolatedStringExpressionSyntax),
            $"Tr needs a literal: {text.GetLocation().GetLineSpan()}"
        );
        int holes = 0;
        return string.Concat(
            parts
                .SelectMany(part => ((InterpolatedStringExpressionSyntax)part).Contents)
                .Select(piece =>
                    piece is InterpolatedStringTextSyntax words
                        ? words.TextToken.ValueText.Replace("}}", "}")
                        : $"{{{holes++}}}"
                )
        );
    }

    private static IEnumerable<ExpressionSyntax> PartsOf(ExpressionSyntax text) =>
        text is BinaryExpressionSyntax sum && sum.IsKind(SyntaxKind.AddExpression)
            ? PartsOf(sum.Left).Concat(PartsOf(sum.Right))
            : [text];
}

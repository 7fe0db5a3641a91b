using Bellwether.Formats.Writing;
using Bellwether.Models.Outlooks;

namespace Bellwether.Cli.Commands;

/// <summary>What <c>--with</c> and the peak's options ask for.</summary>
internal sealed record Extras(IReadOnlyList<Extra> Rows, PeakWindow? Window);

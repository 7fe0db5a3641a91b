namespace Bellwether.Core.Languages;

/// <summary>Something that can be said in any language.</summary>
internal delegate string Saying(Language language);

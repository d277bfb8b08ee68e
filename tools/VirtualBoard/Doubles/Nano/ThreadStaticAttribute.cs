namespace System;

/// <summary>nanoCLR has no such attribute and ignores this one, so only one virtual board runs there at a time.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class ThreadStaticAttribute : Attribute;

namespace FudanCcdc.Pipeline;

/// <summary>The diseases that have a preset generation time and incubation period.</summary>
public enum Disease
{
    /// <summary>Influenza A.</summary>
    Flu,

    /// <summary>COVID-19, as measured in 2020.</summary>
    Covid,

    /// <summary>Respiratory syncytial virus.</summary>
    Rsv,

    /// <summary>Dengue. Its generation time includes the days in the mosquito.</summary>
    Dengue,

    /// <summary>Measles.</summary>
    Measles,
}

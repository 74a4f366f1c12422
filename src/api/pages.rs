//! The report that a comparison may be asked for. This is the one place where it depends on the feature `report`.

pub(super) use present::Pages;

#[cfg(feature = "report")]
mod present {
    use crate::api::compare_options::CompareOptions;
    use crate::api::inquiry::Inquiry;
    use crate::api::network::Network;
    use crate::error::{Error, Result};
    use crate::model::Weights;
    use crate::monitor::Monitor;
    use crate::null::{Keeper, Original, Study};
    use crate::report::StudyPages;

    /// `None` if none is wanted. A failure to write is kept for the end, so that the findings are not lost with it.
    pub(in crate::api) struct Pages(Option<Result<StudyPages>>);

    impl Pages {
        pub fn none() -> Self {
            Self(None)
        }

        /// It fails at once if their folder cannot be used.
        pub fn new(networks: &[&Network], inquiries: &[Inquiry], options: &CompareOptions) -> Result<Self> {
            let Some(path) = &options.report else { return Ok(Self(None)) };
            let files = networks.iter().flat_map(|network| network.files.iter().cloned());
            let files = files.chain(options.copies.iter().flat_map(|copies| copies.files().iter().cloned()));
            let inputs = files.chain(options.weights.iter().filter_map(Weights::file)).collect();
            let names: Vec<&str> = networks.iter().map(|network| network.name()).collect();
            let pages = StudyPages::new(path, &names, inputs, options.force)?;
            for (place, inquiry) in inquiries.iter().enumerate() {
                pages.make_way(place, inquiry.network, &inquiry.question, &inquiry.columns.list)?;
            }
            Ok(Self(Some(Ok(pages))))
        }

        /// The page of the next network. `samples` has those of each null.
        pub fn add(
            &mut self,
            study: &Study,
            network: Original,
            samples: &[&dyn Keeper],
            monitor: &mut dyn Monitor,
        ) -> Result {
            let Some(Ok(pages)) = &mut self.0 else { return Ok(()) };
            monitor.heed()?;
            match pages.add(study, network, samples) {
                Err(failure @ Error::Io(..)) => self.0 = Some(Err(failure)),
                outcome => outcome?,
            }
            Ok(())
        }

        pub fn finish(self, studies: &[Study], monitor: &mut dyn Monitor) -> Result {
            if let Some(pages) = self.0 {
                monitor.note(&format!("the report is {}", pages?.finish(studies)?.display()));
            }
            Ok(())
        }
    }
}

#[cfg(not(feature = "report"))]
mod present {
    use crate::api::compare_options::CompareOptions;
    use crate::api::inquiry::Inquiry;
    use crate::api::network::Network;
    use crate::error::{Result, invalid};
    use crate::monitor::Monitor;
    use crate::null::{Keeper, Original, Study};

    pub(in crate::api) struct Pages;

    impl Pages {
        pub fn none() -> Self {
            Self
        }

        pub fn new(_: &[&Network], _: &[Inquiry], options: &CompareOptions) -> Result<Self> {
            if options.report.is_some() { invalid("a report needs the crate's feature `report`") } else { Ok(Self) }
        }

        pub fn add(&mut self, _: &Study, _: Original, _: &[&dyn Keeper], _: &mut dyn Monitor) -> Result {
            Ok(())
        }

        pub fn finish(self, _: &[Study], _: &mut dyn Monitor) -> Result {
            Ok(())
        }
    }
}

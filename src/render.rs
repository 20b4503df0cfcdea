//! `RenderPlan`: the documents of `loadwright draw`, for callers without a command line.

use std::io::{self, Write};

use crate::api::{self, Invalid, v1};
use crate::check::Pause;
use crate::report::html::Language;
use crate::report::{Report, with_pallets};

pub const MOST_BYTES: usize = 256 << 20;
/// Each is drawn before any is written. Vehicles in a row that are loaded alike share one.
pub const MOST_SHEETS: usize = 5_000;
const BYTES_BETWEEN_PAUSES: usize = 32 << 10;
const LOADS: &str = "plan.loads";
const WORKBOOK: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/// A plan whose figures and violations have been worked out anew.
pub struct Rendering {
    request: v1::PackOrderRequest,
    answer: v1::PackOrderResponse,
    format: v1::Format,
    language: &'static Language,
}

impl Rendering {
    /// `judge` also gets the field that the loads came in.
    pub fn judged(
        wire: v1::RenderPlanRequest,
        judge: impl FnOnce(&v1::CheckPlanRequest, &'static str) -> Result<v1::CheckPlanResponse, Invalid>,
    ) -> Result<Self, Invalid> {
        let v1::RenderPlanRequest {
            order,
            vehicles,
            constraints,
            options,
            loaded,
            plan,
            format,
            pallets,
            built_pallets,
            previous,
            pinned,
            language,
        } = wire;
        let request = v1::PackOrderRequest {
            order,
            vehicles,
            constraints,
            options,
            loaded,
            pallets,
            built_pallets,
            previous,
            pinned,
        };
        let saved = plan.ok_or_else(|| Invalid::at("plan", "is required"))?;
        let format = v1::Format::try_from(format)
            .map_err(|_| Invalid::at("format", format_args!("{format} is no format of this release")))?;
        let language = Language::named(&language).map_err(|fault| Invalid::at("language", fault))?;
        let plan = api::refresh(request.clone(), saved, |wire| judge(wire, LOADS))?;
        Ok(Self { request, answer: v1::PackOrderResponse { plan: Some(plan) }, format, language })
    }

    pub fn write(&self, pause: Option<Pause>) -> Result<v1::RenderPlanResponse, Invalid> {
        let measures = self.request.measures();
        let request = with_pallets(&self.request, &self.answer);
        let report = Report::new(&request, &self.answer, &[], &measures);
        let mut document = Document { bytes: Vec::new(), pause };
        let (written, media_type) = if self.format == v1::Format::Csv {
            (report.write_csv(&mut document), "text/csv; charset=utf-8")
        } else if self.format == v1::Format::Xlsx {
            (report.write_workbook(&mut document), WORKBOOK)
        } else if report.sheets() <= MOST_SHEETS {
            (report.write_html(self.language, &mut document), "text/html; charset=utf-8")
        } else {
            let description = format_args!(
                "a page shows at most {MOST_SHEETS} different loads and pallets; ask for FORMAT_CSV"
            );
            return Err(Invalid::at(LOADS, description));
        };
        written.map_err(|_| {
            Invalid::at("plan", format_args!("its document is over the limit of {MOST_BYTES} bytes"))
        })?;
        let mut answer = v1::RenderPlanResponse { media_type: media_type.to_owned(), ..Default::default() };
        if self.format == v1::Format::Xlsx {
            answer.binary_content = document.bytes;
        } else {
            answer.content = String::from_utf8(document.bytes).map_err(|error| Invalid::at("plan", error))?;
        }
        Ok(answer)
    }
}

struct Document {
    bytes: Vec<u8>,
    pause: Option<Pause>,
}

impl Write for Document {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        let (before, after) = (self.bytes.len(), self.bytes.len() + more.len());
        let pause =
            self.pause.as_ref().filter(|_| before / BYTES_BETWEEN_PAUSES < after / BYTES_BETWEEN_PAUSES);
        if after > MOST_BYTES || pause.is_some_and(|goes_on| !goes_on()) {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

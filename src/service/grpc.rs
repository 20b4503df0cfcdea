//! `loadwright.v1.PackingService`.

use std::sync::Arc;

use tonic::{Request, Response, Status};

use super::call::Call;
use super::planning::Planning;
use super::reading;
use super::stream::{self, EventStream};
use crate::api::server::PackingService;
use crate::api::{self, v1};

#[derive(Clone)]
pub struct Packing(pub Arc<Planning>);

#[tonic::async_trait]
impl PackingService for Packing {
    type StreamPackOrderStream = EventStream;

    async fn pack_order(
        &self,
        request: Request<v1::PackOrderRequest>,
    ) -> Result<Response<v1::PackOrderResponse>, Status> {
        let (call, message) = admitted(request)?;
        self.0.pack(call, message).await.map(Response::new)
    }

    async fn stream_pack_order(
        &self,
        request: Request<v1::StreamPackOrderRequest>,
    ) -> Result<Response<EventStream>, Status> {
        let (call, message) = admitted(request)?;
        let started = self.0.start(&call, message.into(), true).await?;
        Ok(Response::new(stream::follow(started, &call, self.0.metrics.clone())))
    }

    async fn check_plan(
        &self,
        request: Request<v1::CheckPlanRequest>,
    ) -> Result<Response<v1::CheckPlanResponse>, Status> {
        let (call, message) = admitted(request)?;
        self.0.check(call, message).await.map(Response::new)
    }

    async fn fit_orders(
        &self,
        request: Request<v1::FitOrdersRequest>,
    ) -> Result<Response<v1::FitOrdersResponse>, Status> {
        let (call, message) = admitted(request)?;
        self.0.fit(call, message).await.map(Response::new)
    }

    async fn render_plan(
        &self,
        request: Request<v1::RenderPlanRequest>,
    ) -> Result<Response<v1::RenderPlanResponse>, Status> {
        let (call, message) = admitted(request)?;
        self.0.render(call, message).await.map(Response::new)
    }

    async fn read_list(
        &self,
        request: Request<v1::ReadListRequest>,
    ) -> Result<Response<v1::ReadListResponse>, Status> {
        let (call, message) = admitted(request)?;
        // A small file may hold a huge list.
        self.0.keep_seat(&call, false)?;
        reading::read_list(call, message, &self.0.metrics).await.map(Response::new)
    }

    async fn list_pallet_presets(
        &self,
        _: Request<v1::ListPalletPresetsRequest>,
    ) -> Result<Response<v1::ListPalletPresetsResponse>, Status> {
        Ok(Response::new(v1::ListPalletPresetsResponse { pallets: api::pallet_presets() }))
    }

    async fn list_vehicle_presets(
        &self,
        _: Request<v1::ListVehiclePresetsRequest>,
    ) -> Result<Response<v1::ListVehiclePresetsResponse>, Status> {
        Ok(Response::new(v1::ListVehiclePresetsResponse { vehicles: api::presets() }))
    }
}

fn admitted<M>(request: Request<M>) -> Result<(Call, M), Status> {
    let (_, mut extensions, message) = request.into_parts();
    Ok((Call::take(&mut extensions)?, message))
}
